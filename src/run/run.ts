import type { Config } from "../config/config.js";
import { prepare } from "./prepare.js";
import { Schedule } from "./schedule.js";
import { judgeMutations } from "./judging.js";
import type { RunOptions, RunState } from "./state.js";

/** config → subjects → mutations → survey → verdicts. Reports are made from what it returns. */
export async function run(config: Config, options: RunOptions = {}): Promise<RunState> {
  const began = performance.now();
  const state = await prepare(config, options.signal);
  options.onEvent?.({ type: "start", state });
  if (options.signal?.aborted) state.stopped = "interrupt";
  else if (!config.dryRun && state.subjects.length > 0)
    await judgeMutations(state, new Schedule(state.subjects), options);
  state.seconds = (performance.now() - began) / 1000;
  return state;
}
