import type { Config } from "../config/config.js";
import { showHazards } from "./hazards.js";
import { judgeMutations } from "./judge.js";
import { prepare } from "./prepare.js";
import type { RunOptions, RunState } from "./state.js";
import { Schedule } from "./verdict/work.js";

/** A run that is spread over machines passes these functions to the pipeline. A run on one machine passes neither. */
export interface Distribution {
  /** Gives the state with only this machine's share of the mutations. */
  readonly share?: ((whole: RunState) => Promise<RunState>) | undefined;
  /** Has other machines judge the mutations. */
  readonly judge?: (state: RunState) => Promise<void>;
}

/** config → subjects → mutations → survey → verdicts. Reports are made from what it returns. */
export async function runPipeline(config: Config, options: RunOptions, spread: Distribution = {}): Promise<RunState> {
  const began = performance.now();
  const whole = await prepare(config, options.signal);
  const state = (await spread.share?.(whole)) ?? whole;
  options.onEvent?.({ type: "start", state });

  if (options.signal?.aborted) state.stopped = "interrupt";
  else if (config.dryRun) await showHazards(state);
  else if (state.subjects.length > 0) {
    await (spread.judge ? spread.judge(state) : judgeMutations(state, new Schedule(state.subjects), options));
  }
  state.seconds = (performance.now() - began) / 1000;
  return state;
}
