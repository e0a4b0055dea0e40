import type { Argv } from "yargs";
import { printSubjects } from "../commands/subjects/command.js";
import { configFrom, runOptions } from "./options.js";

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
