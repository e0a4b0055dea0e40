import type { Argv } from "yargs";
import { ALL_KEYS } from "../config/keys.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

const WITHOUT_EFFECT = ["failFast", "dryRun", "sample", "timeBudget"];
const OTHER_GROUPS = ["Machines", "Reports"];

export const notes = [
  "A run stops at the first test that kills a mutation. This goes on to find all of them, which takes several " +
    "times as long, so start with one class or folder. It lists the tests that kill nothing, or nothing of their " +
    "own, and picks a set of them that can go together with no kill lost. A test that the rest of the suite " +
    "needs, to pass or to kill, is left out of that set.",
  "Read a test before you delete it. It may check what no mutation changes, such as a query or a configuration, " +
    "or code outside the subjects that you named. Code in its file outside the tests may also be what kills a " +
    "mutation. A `--test-command` counts as one test, so there is nothing to compare.",
  "It exits with 0 if the matrix is complete, whatever it shows, and with 3 if the killers of a mutation could " +
    "not all be found. If you interrupt it, it prints no matrix.",
];

export function options(yargs: Argv): Argv<unknown> {
  const keys = ALL_KEYS.flatMap(([name, { group }]) =>
    WITHOUT_EFFECT.includes(name) || OTHER_GROUPS.includes(group) ? [] : [name],
  );
  return runOptions(yargs, keys)
    .option("json", { type: "boolean", describe: "Print the whole matrix as JSON" })
    .example("$0 matrix", "List the tests that kill nothing, or nothing of their own")
    .example("$0 matrix 'Book*' --json", "The killers of each mutation of Book");
}

export async function handler(argv: Record<string, unknown>): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const { matrixAndReport } = await import("../commands/matrix/command.js");
    return matrixAndReport(config, argv["json"] === true, signal);
  });
}
