import type { Argv } from "yargs";
import { ALL_KEYS } from "../config/keys.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

const OTHER_KEYS = ["ignoreSubjects", "plugins", "jobs", "seed"];

export const notes = [
  "This takes the steps of a run up to the first mutation. It checks Ruby, the subjects, the sandbox, the " +
    "bundle and the test framework, and that the tests load your code and pass, also in reverse order and beside " +
    "a second job. It gives the remedy for whatever is amiss, and exits with 3 if it finds a problem. A warning " +
    "only means that a run will be slower or will tell you less.",
];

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
