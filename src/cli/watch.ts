import type { Argv } from "yargs";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";
import { reportError, warn } from "../report/messages.js";

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs)
    .example("$0 watch 'Book*'", "Judge Book again on each save")
    .example("$0 watch --since main", "Follow the work of a branch");
}

export async function handler(argv: Record<string, unknown>): Promise<number> {
  return interruptible(async (interrupt) => {
    const config = await configFrom(argv);
    const [{ runAndReport }, { onEachSave }] = await Promise.all([
      import("../commands/run/run.js"),
      import("../commands/watch/saves.js"),
    ]);
    await onEachSave(config, interrupt, async (saved, signal) => {
      if (saved.length > 0) warn(`\nSaved ${saved[0]}${saved.length > 1 ? ` and ${saved.length - 1} more` : ""}.\n`);
      // A file that is half written is no reason to stop watching.
      await configFrom(argv)
        .then((current) => runAndReport(current, signal))
        .catch(reportError);
      if (!signal.aborted) warn("Watching for saves. Ctrl-C ends it.");
    });
    return 0;
  });
}
