import type { Config } from "../config/config.js";
import { EXIT, type ExitCode } from "../support/errors.js";
import type { Report } from "./document.js";
import { sampleSentence } from "./estimate.js";
import { narrowedSentence, outcomeOf } from "./evidence.js";
import { saveLastRun } from "./last-run.js";
import { isWatched, PLAIN, terminalPalette } from "./palette.js";
import { topGapLines } from "./top-gaps.js";
import { writeReports, type Target } from "./targets.js";
import { inert, visibleLines } from "./visible.js";

/**
 * Writes a report to each target, saves it as the last run, and gives the gate's exit code. If the report has a notice
 * that a later `changeling gaps` must not repeat, `kept` is the report without it.
 */
export async function deliver(
  report: Report,
  config: Config,
  targets: readonly Target[],
  kept: Report = report,
): Promise<ExitCode> {
  // If the run was interrupted before any verdict, we keep the previous run as the last one.
  const isEmpty = report.stopped === "interrupt" && report.summary.score === null;
  const unsaved = isEmpty ? null : saveLastRun(kept, config);
  await writeReports(report, targets);

  // If standard output has no text report, the notices and the outcome go to standard error, so the log still says what
  // went wrong.
  const { outcome } = report.gate;
  const printed = targets.find(({ file }) => file === null)?.format;
  const needsOutcome =
    printed === "github" ||
    (sampleSentence(report) ?? narrowedSentence(report)) !== null ||
    (outcome !== "passed" && outcome !== "failed");
  const unprinted =
    printed === "text" || printed === "gaps" || printed === "compact"
      ? []
      : [...report.notices, ...(needsOutcome ? [outcomeOf(report)] : [])];
  const warnings = unsaved ? [unsaved, ...unprinted] : unprinted;
  for (const line of warnings.flatMap(visibleLines)) process.stderr.write(inert(`${line}\n`));
  if (printed === "text") showTopGaps(report, targets.length - 1);
  return EXIT[outcome];
}

/**
 * Programs read the text report, so the top gaps that follow it go to standard error. They leave room on the screen for
 * the paths of the files.
 */
function showTopGaps(report: Report, files: number): void {
  const { stderr } = process;
  const size = { columns: stderr.columns || 100, rows: (stderr.rows || 24) - files };
  const lines = topGapLines(report, size, isWatched(stderr) ? terminalPalette() : PLAIN);
  if (lines.length > 0) stderr.write(inert(`${lines.join("\n")}\n`));
}
