import type { Argv } from "yargs";
import { ALL_KEYS, type KeyName } from "../config/keys.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions, settingsFrom } from "./options.js";

/** The coordinator decides these, so a worker has no flags for them. */
const COORDINATOR_KEYS: readonly KeyName[] = [
  "since",
  "ignoreSubjects",
  "sample",
  "timeBudget",
  "failFast",
  "dryRun",
  "shard",
  "balance",
  "reports",
  "minScore",
];

export function options(yargs: Argv): Argv<unknown> {
  const keys = ALL_KEYS.map(([name]) => name).filter((name) => !COORDINATOR_KEYS.includes(name));
  return runOptions(yargs, keys)
    .positional("expressions", { type: "string", describe: "Refuse a run of other subjects (default: take the run's)" })
    .example(
      "$0 work --queue redis://queue:6379 --run-id 1207",
      "Judge for the `changeling run` that has the same two flags",
    );
}

export async function handler(argv: Record<string, unknown>): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const { workAndLog } = await import("../commands/work/command.js");
    return workAndLog(config, { signal, insist: settingsFrom(argv).expressions !== undefined });
  });
}
