import type { Argv } from "yargs";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs)
    .example("$0", "Everything under lib/ and app/")
    .example("$0 'Book*'", "Book and all that is nested in it")
    .example("$0 -I lib -r book --use rspec Book#add_page", "One method, with nothing left to detection")
    .example("$0 --dry-run lib/book.rb:15", "List the mutations of the subject at that line")
    .example("$0 --since main --min-score 90", "Gate what a branch has changed")
    .example("$0 --report html:mutations.html", "Write a page as well");
}

export async function handler(argv: Record<string, unknown>): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const { runAndReport } = await import("../commands/run/run.js");
    return runAndReport(config, signal);
  });
}
