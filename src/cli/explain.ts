import type { Argv } from "yargs";
import { keysWith, type KeyName } from "../config/keys.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions, settingsFrom } from "./options.js";

const KEYS: readonly KeyName[] = [
  ...new Set<KeyName>(["ruby", "operators", "plugins", "sandbox", ...keysWith("verdicts")]),
];

export const notes = [
  "This judges the mutation again, runs its tests with and without it, and compares each call of the subject: " +
    "what it was given, what it returned, raised, yielded or printed, and how it left its receiver and arguments. " +
    "It then says that no test reaches the line, that every call gave the same result, that a test saw the " +
    "difference and passed anyway, or that the mutation looks unkillable. For a killed mutation, it shows the " +
    "test that killed it. It does not update the last run. It exits with 0, or with 3 if a mutation could not be " +
    "judged.",
  "The same change has the same five digits in every subject. If they name several mutations, add the line, as " +
    "in `25:c237b`. Several IDs share one start of your project.",
  "It does not see files, databases or messages to other objects, and does not look into blocks, enumerators or " +
    "streams. It reads a value by its instance variables, an Active Record model by its attributes and errors, " +
    "and a relation by its SQL. What differs between two runs of the original, such as a time, is not compared. " +
    "It compares up to 500 calls of a test, and 1,000 parts of a value to a depth of 8. A template, or a macro " +
    "with no block, has no calls to compare. The value of an environment variable is shown as its name.",
];

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs, KEYS)
    .positional("ids", { type: "string", describe: "The IDs of mutations or gaps, or any unique part of each" })
    .option("json", { type: "boolean", describe: "Print JSON, for a program" })
    .example("$0 explain 3fa9c", "Run its tests with and without it, as the last run did, and compare the calls")
    .example("$0 explain gap:3fa9c", "Do so for all mutations of the last run's gap that holds it");
}

export async function handler(argv: { ids: string[]; json?: boolean }): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const { explainAll } = await import("../commands/explain/command.js");
    const given = settingsFrom(argv);
    const flags = Object.fromEntries(KEYS.flatMap((name) => (given[name] === undefined ? [] : [[name, config[name]]])));
    return explainAll(argv.ids, config, flags, { signal, json: argv.json ?? false });
  });
}
