import type { Config } from "../config/config.js";
import { UsageError } from "../process/errors.js";
import { judgeMutations } from "./judging.js";
import { prepare } from "./prepare.js";
import { showHazards } from "./sandbox/unguarded.js";
import { Schedule } from "./schedule.js";
import { shardOf } from "./shard/shard.js";
import type { RunOptions, RunState } from "./state.js";

/** config → subjects → mutations → survey → verdicts. Reports are made from what it returns. */
export async function run(config: Config, options: RunOptions = {}): Promise<RunState> {
  if (config.balance && !config.shard) throw new UsageError("--balance is for shards. Add --shard, as in --shard 2/8.");
  if (config.shard && config.queue) throw new UsageError("--shard and --queue each spread a run. Use one of them.");
  const began = performance.now();
  const flow = async (judge: (state: RunState) => Promise<void>): Promise<RunState> => {
    const whole = await prepare(config, options.signal);
    const state = config.shard ? await shardOf(whole, options.times) : whole;
    options.onEvent?.({ type: "start", state });
    if (options.signal?.aborted) state.stopped = "interrupt";
    else if (config.dryRun) await showHazards(state);
    else if (state.subjects.length > 0) await judge(state);
    state.seconds = (performance.now() - began) / 1000;
    return state;
  };
  const isLocal = config.dryRun || !(config.queue || config.runId);
  if (isLocal) return flow((state) => judgeMutations(state, new Schedule(state.subjects), options));
  const { coordinate } = await import("./queue/coordinator.js");
  return coordinate(config, options, flow);
}
