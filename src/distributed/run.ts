import type { Config } from "../config/config.js";
import type { JudgeOptions } from "../engine/judge.js";
import { runPipeline } from "../engine/pipeline.js";
import type { RunState } from "../engine/state.js";
import { UsageError } from "../support/errors.js";
import { shardOf } from "./shard/shard.js";
import { timesOf } from "./shard/times.js";

/**
 * Runs the pipeline all on this machine, as one shard or through a queue, as the config says. With neither `--shard`
 * nor `--queue`, it only calls `runPipeline`.
 */
export async function run(config: Config, options: JudgeOptions = {}): Promise<RunState> {
  const times = await timesOf(config);
  if (config.balance && !config.shard) throw new UsageError("--balance is for shards. Add --shard, as in --shard 2/8.");
  if (config.shard && config.queue) throw new UsageError("--shard and --queue each spread a run. Use one of them.");
  if (config.timeBudget !== null && config.queue) {
    throw new UsageError("--time-budget needs a random order, which a queue does not keep. Use --sample or --shard.");
  }
  const share = config.shard ? (whole: RunState): Promise<RunState> => shardOf(whole, times) : undefined;
  if (config.dryRun || !(config.queue || config.runId)) return runPipeline(config, options, { share });
  const { coordinate } = await import("./queue/coordinator.js");
  return coordinate(config, options, (judge) => runPipeline(config, options, { share, judge }));
}
