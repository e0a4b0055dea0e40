import type { Argv } from "yargs";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

export const notes = [
  "This runs once, and again whenever you save a file of the project. Changed subjects are judged first, and " +
    "verdicts that a save does not touch are kept. On a terminal, each later run prints only what is newly " +
    "killed, what is newly alive, and the next gap. If a save makes a test fail, you see only that failure until " +
    "you mend it or press `a`. In a pipe or in CI, each run prints its whole report. Each run is saved as the " +
    "last run, and report files are written again.",
  "Press `f` to judge only the subjects with new findings, `p` to type other expressions, `a` to judge all " +
    "again, `h` for help and `q` to quit. To watch in the background, start it with `</dev/null`.",
];

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs)
    .example("$0 watch 'Book*'", "Judge Book again on each save")
    .example("$0 watch --since main", "Follow the work of a branch");
}

export async function handler(argv: Record<string, unknown>): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const { watchAndReport } = await import("../commands/watch/command.js");
    const reload = (expressions?: readonly string[]): ReturnType<typeof configFrom> =>
      configFrom(expressions ? { ...argv, expressions, "--": [] } : argv);
    return watchAndReport(config, reload, signal);
  });
}
