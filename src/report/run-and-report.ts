import type { Config } from "../config/config.js";
import type { ExitCode } from "../process/errors.js";
import { run } from "../run/run.js";
import { appliedNotices } from "./apply.js";
import { loadBaseline } from "./baseline/baseline.js";
import { withBaseline } from "./baseline/compare.js";
import { deliver } from "./deliver.js";
import { reportOf } from "./from-state.js";
import { timesOf } from "./merge/times.js";
import { targetsOf } from "./targets.js";
import { watched } from "./watched.js";

/** A run as the command makes it: with its progress shown, its reports written and its gate applied. */
export async function runAndReport(config: Config, signal: AbortSignal): Promise<ExitCode> {
  const targets = targetsOf(config.reports, config.root);
  const baseline = await loadBaseline(config.root);
  const state = await watched((options) => run(config, options), {
    signal,
    times: await timesOf(config),
    isKnown: ({ subject }, { mutation }) => baseline.entryFor(subject, mutation) !== undefined,
  });
  state.notices.push(...appliedNotices(config.root));
  return deliver(await withBaseline(reportOf(state), baseline, config), config, targets);
}
