import type { BaselineEntry } from "../../config/baseline.js";
import type { Config } from "../../config/config.js";
import { BASELINE_FILE } from "../../config/root.js";
import { EXIT, UsageError, type ExitCode } from "../../support/errors.js";
import { run } from "../../distributed/run.js";
import { isFinding } from "../../engine/status.js";
import { EDITION } from "../../mutations/edition.js";
import { deliver } from "../../report/deliver.js";
import type { Report } from "../../report/document.js";
import { reportOf } from "../../report/from-state.js";
import { targetsOf } from "../../report/targets.js";
import { withProgress } from "../../report/show-progress.js";
import { count } from "../../report/words.js";
import { Baseline, entryOf, keyOf, loadBaseline, saveBaseline } from "./baseline.js";
import { markKnown, withBaseline } from "./compare.js";
import { coversProject } from "./whole-run.js";

/** Runs, and writes the findings to the baseline. An interrupted run leaves the file as it was. */
export async function recordBaseline(config: Config, signal: AbortSignal): Promise<ExitCode> {
  if (config.dryRun) throw new UsageError("A baseline needs verdicts, and a dry run has none. Leave out --dry-run.");
  const targets = targetsOf(config.reports, config.root);
  const old = await loadBaseline(config.root);
  const state = await withProgress(config, (options) => run({ ...config, failFast: false }, options), { signal });
  const report = await withBaseline(reportOf(state), old, config);
  const noting = (it: Report, notice: string): Report => ({ ...it, notices: [...it.notices, notice] });
  if (signal.aborted) {
    await deliver(noting(report, `${BASELINE_FILE} was left as it was.`), config, targets, report);
    return EXIT.interrupted;
  }

  const edition = (await coversProject(config, report))
    ? Math.max(EDITION, old.edition ?? 1)
    : (old.edition ?? EDITION);
  const baseline = new Baseline(updated(old, report), edition);
  const written = await saveBaseline(config.root, baseline);
  const [size, dropped] = [baseline.entries.length, report.staleEntries.length];
  const changes = `${size - old.entries.length + dropped} added, ${dropped} dropped as killed or gone`;
  const { pending } = report.summary.statuses;
  const rest = `${count(pending, "mutation was", "mutations were")} not judged, so a full run may find more. `;
  const kept =
    edition < EDITION
      ? "This run did not judge the whole project, so findings of newer kinds elsewhere still pass the gate. "
      : "";
  const notice = `Wrote ${count(written, "finding")} to ${BASELINE_FILE} (${changes}). ${pending ? rest : ""}${kept}Commit it.`;
  const recorded = markKnown({ ...report, staleEntries: [] }, baseline);
  return deliver(noting(recorded, notice), config, targets, recorded);
}

function updated(old: Baseline, report: Report): BaselineEntry[] {
  const stale = new Set(report.staleEntries.map((entry) => keyOf(entry, entry)));
  const found = report.subjects.flatMap((subject) =>
    subject.mutations
      .filter(({ status }) => isFinding(status))
      .map((mutation) => entryOf(report, { subject, mutation })),
  );
  return [...old.entries.filter((entry) => !stale.has(keyOf(entry, entry))), ...found];
}
