import { FAILS_UNMUTATED } from "../engine/status.js";
import type { Report } from "./document.js";
import { newGapsOf } from "./gaps/lookup.js";
import { gapCounts, gapHandleOf, gapLines } from "./gaps/text.js";
import type { Palette } from "./palette.js";
import { wrapped, type Size } from "./terminal/cells.js";
import { holesIn } from "./unmutated.js";
import { count, percent } from "./words.js";

const MOST_GAPS = 5;

/**
 * The lines that end a run: as many of the top gaps as fit on one screen, and the next command. Empty if the run has
 * no new gap. If its result cannot be trusted they are empty too, so that the reason stays the last thing in sight.
 */
export function topGapLines(report: Report, { columns, rows }: Size, paint: Palette): string[] {
  const gaps = newGapsOf(report);
  const { gate, summary } = report;
  if (gaps.length === 0 || gate.outcome === "untrustworthy") return [];

  const outcome = { passed: "The gate passed", failed: "The gate failed", interrupted: "Interrupted" }[gate.outcome];
  // The names of failing tests have scrolled away by now, and they may be the reason for the gaps.
  const failing = report.notices.filter((notice) => notice.startsWith(FAILS_UNMUTATED)).length;
  const caveat =
    failing > 0 ? ` ${count(failing, "test fails", "tests fail")} with no mutation, and judged nothing.` : "";
  const head = wrapped(
    `${outcome}.${caveat} Score ${percent(summary.score)}: ${gapCounts(gaps)}. The most harmful:`,
    columns,
  );
  const holes = holesIn(report);
  const next = [
    `Next: \`changeling explain ${gapHandleOf(report, gaps[0]!)}\` says more on the first.`,
    `\`changeling gaps\` lists all${holes > 0 ? `, and ${count(holes, "line")} that Changeling has no mutation for` : ""}.`,
  ].flatMap((sentence) => wrapped(sentence, columns));

  const shown: string[] = [];
  for (const gap of gaps.slice(0, MOST_GAPS)) {
    const lines = ["", ...gapLines(report, gap, { columns, diffLines: 1 }, paint)];
    // The two other rows are the blank one ahead of `next`, and the shell's prompt.
    if (shown.length > 0 && head.length + shown.length + lines.length + next.length + 2 > rows) break;
    shown.push(...lines);
  }
  return ["", ...head.map(paint[gate.outcome === "passed" ? "green" : "red"]), ...shown, "", ...next];
}
