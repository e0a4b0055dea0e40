import type { Argv } from "yargs";
import { ALL_KEYS } from "../config/keys.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

const OTHER_KEYS = ["ignoreSubjects", "plugins", "jobs", "seed"];

export function options(yargs: Argv): Argv<unknown> {
  const keys = ALL_KEYS.filter(
    ([name, { group }]) => group === "Project" || group === "Safety" || OTHER_KEYS.includes(name),
  );
  return runOptions(
    yargs,
    keys.map(([name]) => name),
  ).example("$0 doctor", "Check all that a run needs, with the remedy for what is amiss");
}

export function handler(argv: Record<string, unknown>): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const { examineAndReport } = await import("../commands/doctor/command.js");
    return examineAndReport(config, signal);
  });
}
