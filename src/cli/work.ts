import type { Argv } from "yargs";
import { ALL_KEYS, type KeyName } from "../config/keys.js";
import { EXIT } from "../support/errors.js";
import { count } from "../report/words.js";
import type { MutationState, RunEvent } from "../engine/state.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions, settingsFrom } from "./options.js";
import { warn } from "../report/messages.js";

/** These are the coordinator's to decide. */
const NOT_OURS: readonly KeyName[] = [
  "since",
  "ignoreSubjects",
  "failFast",
  "dryRun",
  "shard",
  "balance",
  "reports",
  "minScore",
];
const PHASES = { boot: "Booting the project", survey: "Surveying the tests", judge: "Judging" } as const;
const LOG_EVERY_MS = 30_000;

export function options(yargs: Argv): Argv<unknown> {
  const keys = ALL_KEYS.map(([name]) => name).filter((name) => !NOT_OURS.includes(name));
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
    const { work } = await import("../distributed/queue/worker.js");
    const judged = new Set<MutationState>();
    const onEvent = (event: RunEvent): void => {
      if (event.type === "status") warn(event.text);
      if (event.type === "phase") warn(PHASES[event.phase]);
      if (event.type === "verdict") judged.add(event.mutation);
    };
    const tell = (): void => warn(`Judged ${count(judged.size, "mutation")}`);
    const timer = setInterval(tell, LOG_EVERY_MS);
    const insist = settingsFrom(argv).expressions !== undefined;
    const state = await work(config, { signal, onEvent, insist }).finally(() => clearInterval(timer));
    state?.notices.forEach(warn);
    tell();
    if (!signal.aborted) warn(`The run ${config.runId} has ended. Its coordinator has the reports.`);
    return EXIT.passed;
  });
}
