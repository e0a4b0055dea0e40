import type { Argv } from "yargs";
import { printSubjects } from "../commands/subjects/command.js";
import { configFrom, runOptions } from "./options.js";

export const notes = [
  "This shows each subject's kind, visibility, complexity and place, and its concerns, such as files or the " +
    "network, that make it risky to mutate. It needs neither tests nor Ruby. If a file has syntax errors, it " +
    "prints them to standard error and lists what it could read.",
];

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs, ["ignoreSubjects", "includes", "requires", "integration", "rails", "plugins"])
    .positional("expressions", { type: "string", array: true, describe: "Such as Book*, Book#add_page or lib/book.rb" })
    .option("json", { type: "boolean", describe: "Print an array, with fingerprints and shapes" })
    .example("$0 subjects", "List everything under lib/ and app/")
    .example("$0 subjects 'Book*' --json", "Describe Book and what is nested in it");
}

export async function handler(argv: { json?: boolean }): Promise<void> {
  await printSubjects(await configFrom(argv), { json: argv.json });
}
