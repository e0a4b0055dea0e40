import type { Config } from "../../config/config.js";
import { judgeMutations } from "../judging.js";
import { prepare } from "../prepare.js";
import { Schedule } from "../schedule.js";
import type { RunOptions, RunState } from "../state.js";
import { sampleOf } from "./sample.js";

/** A run of the mutations to audit: all, or `sample` of them. Each gets a verdict of its own, never a cached one. */
export async function runSample(config: Config, sample: number | undefined, options: RunOptions): Promise<RunState> {
  const afresh = { ...config, cache: false, failFast: false, dryRun: false };
  const state = sampleOf(await prepare(afresh, options.signal), sample);
  options.onEvent?.({ type: "start", state });
  if (state.subjects.length > 0) await judgeMutations(state, new Schedule(state.subjects), options);
  return state;
}
