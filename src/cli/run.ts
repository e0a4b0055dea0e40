import type { Argv } from "yargs";
import type { Config } from "../config/config.js";
import { ALL_KEYS, flagNames, type Settings } from "../config/keys.js";
import { UsageError } from "../support/errors.js";
import { idsAmong } from "./ids.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions, settingsFrom } from "./options.js";

export const notes = [
  "An expression selects subjects. It is a name such as `Book#add_page`, `Book*` for a class and all that is " +
    "nested in it, or a file, a folder or `lib/book.rb:15`.",
  "To see whether a new test kills what it should, name mutations or gaps of the last run by their IDs, or give " +
    "`--last-alive`. The tests run as they did then, except for the flags that you give. The exit code is 1 if " +
    "one of them is still a new finding, whatever the config file's `min_score` and `thresholds` say, and 2 if " +
    "the code of all of them is gone. The last run is updated, so `changeling gaps` then lists what is left. An " +
    "ID follows its code to another line or file, and one from CI works too. IDs and expressions cannot be mixed, " +
    "and a file or folder with the name of an ID wins.",
  "A test file, a folder of tests or `spec/book_spec.rb:21` selects the subjects that those tests reach. The " +
    "whole suite then judges them. To judge by that file alone, add `--tests spec/book_spec.rb`. A file counts as " +
    "a test by its name, such as `book_spec.rb`, `test_book.rb` or `book.feature`, unless it is under lib/ or " +
    "app/.",
];

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs)
    .option("last-alive", { type: "boolean", group: "Subjects:", describe: "Judge the last run's new findings again" })
    .example("$0", "Everything under lib/ and app/")
    .example("$0 'Book*'", "Book and all that is nested in it")
    .example("$0 spec/book_spec.rb", "What the tests in that file reach")
    .example("$0 3fa9c gap:c237b", "Judge a mutation and a gap of the last run again")
    .example("$0 -I lib -r book --use rspec Book#add_page", "One method, with nothing left to detection")
    .example("$0 --dry-run lib/book.rb:15", "List the mutations of the subject at that line")
    .example("$0 --since main --min-score 90", "Gate what a branch has changed")
    .example("$0 --report html:mutations.html", "Write a page as well");
}

export async function handler(argv: Record<string, unknown>): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const given = settingsFrom(argv);
    const { expressions = [] } = given;
    const isLastAlive = argv["last-alive"] === true;
    if (isLastAlive && expressions.length > 0) {
      throw new UsageError(`--last-alive selects the mutations by itself. Leave out either it or ${expressions[0]}.`);
    }
    const which = isLastAlive ? "last-alive" : idsAmong(expressions, config.root);
    if (which) {
      const { judgeAgainAndReport } = await import("../commands/again/command.js");
      return judgeAgainAndReport(which, { ...config, expressions: [] }, await flagsAmong(given, config), signal);
    }
    const { runAndReport } = await import("../commands/run/run.js");
    return runAndReport(config, signal);
  });
}

/** The part of the config that flags have set, which overrides the settings of the last run. */
async function flagsAmong(given: Settings, config: Config): Promise<Partial<Config>> {
  const { WITHOUT_SELECTION } = await import("../commands/again/rejudge.js");
  const keys = ALL_KEYS.filter(([name]) => name !== "expressions" && given[name] !== undefined);
  const [, unfit] = keys.find(([name]) => name in WITHOUT_SELECTION || name === "ignoreSubjects") ?? [];
  if (unfit) throw new UsageError(`--${flagNames(unfit)[0]} does not go with IDs or --last-alive. Leave it out.`);
  return Object.fromEntries(keys.map(([name]) => [name, config[name]]));
}
