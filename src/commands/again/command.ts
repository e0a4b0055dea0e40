import type { Config } from "../../config/config.js";
import { deliver } from "../../report/deliver.js";
import { shareHandles } from "../../report/handle.js";
import { warn } from "../../report/messages.js";
import { withProgress } from "../../report/show-progress.js";
import { targetsOf } from "../../report/targets.js";
import { count } from "../../report/words.js";
import type { ExitCode } from "../../support/errors.js";
import { appliedNotices } from "../apply/apply.js";
import { loadBaseline } from "../baseline/baseline.js";
import { judgeAgain, refuseIfAllGone } from "./again.js";
import { closedLines } from "./closed.js";

/** Does what `changeling ID…` and `changeling --last-alive` do, and returns the exit code. */
export async function judgeAgainAndReport(
  which: readonly string[] | "last-alive",
  config: Config,
  flags: Partial<Config>,
  signal: AbortSignal,
): Promise<ExitCode> {
  const targets = targetsOf(config.reports, config.root);
  const baseline = await loadBaseline(config.root);
  const again = await withProgress(config, (options) => judgeAgain(which, config, { ...options, flags }), {
    signal,
    isKnown: ({ subject }, { mutation }) => baseline.allows(subject, mutation),
  });
  refuseIfAllGone(which, again);
  const { report, before, lastRun } = again;
  const shown = { ...report, notices: [...report.notices, ...appliedNotices(config.root)] };
  if (lastRun) shareHandles(lastRun, shown);
  warn(`Judged ${count(report.summary.mutations, "mutation")} again. The score below covers only those.`);
  const exitCode = await deliver(shown, config, targets);
  for (const line of before ? closedLines(before, shown) : []) warn(line);
  return exitCode;
}
