import type { Config } from "../config/config.js";
import { UsageError } from "../support/errors.js";
import { judgeMutations } from "../engine/pipeline.js";
import { prepare } from "../engine/prepare.js";
import { showHazards } from "../engine/hazards.js";
import { Schedule } from "../engine/verdict/work.js";
import { shardOf } from "./shard/shard.js";
import { timesOf } from "./shard/times.js";
import type { RunOptions, RunState } from "../engine/state.js";

/** config → subjects → mutations → survey → verdicts. Reports are made from what it returns. */
export async function run(config: Config, options: RunOptions = {}): Promise<RunState> {
  if (config.balance && !config.shard) throw new UsageError("--balance is for shards. Add --shard, as in --shard 2/8.");
  if (config.shard && config.queue) throw new UsageError("--shard and --queue each spread a run. Use one of them.");
  const times = await timesOf(config);
  const began = performance.now();
  const flow = async (judge: (state: RunState) => Promise<void>): Promise<RunState> => {
    const whole = await prepare(config, options.signal);
    const state = config.shard ? await shardOf(whole, times) : whole;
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
