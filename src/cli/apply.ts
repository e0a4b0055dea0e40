import type { Argv } from "yargs";
import { findRoot } from "../config/root.js";
import { UsageError } from "../support/errors.js";
import { applyAndReport, forgetAndReport, revertAndReport } from "../commands/apply/command.js";

export const notes = [
  "This is the only command that writes to a source file. It takes a mutation of the last run or dry run, and " +
    "refuses a file that has changed since. A file holds one mutation at a time, and a run tells you if one is " +
    "still applied.",
  "`--revert` keeps what you have edited in the meantime. If your edit touches the mutated lines, it changes " +
    "nothing and prints the text to put back. Do that by hand, and then use `--forget`.",
];

export function options(yargs: Argv): Argv<unknown> {
  return yargs
    .positional("id", { type: "string", describe: "A mutation of the last run: its ID, or any unique part of it" })
    .option("revert", { type: "boolean", describe: "Take it back; with no ID, every one that is applied" })
    .option("forget", { type: "boolean", describe: "Drop the record that it is applied, and leave the file as it is" })
    .example("$0 apply 3fa9c", "Write this mutation to disk, to run or debug the tests on it")
    .example("$0 apply --revert", "Take it out again, and keep your own edits");
}

export async function handler({
  id,
  revert,
  forget,
}: {
  id?: string;
  revert?: boolean;
  forget?: boolean;
}): Promise<void> {
  const root = findRoot(process.cwd());
  if (revert && forget) throw new UsageError("--revert changes the file and --forget leaves it. Give one of them.");
  if (forget) return forgetAndReport(root, id);
  if (revert) return revertAndReport(root, id);
  if (id === undefined) throw new UsageError("Name a mutation, as in `changeling apply 3fa9c`, or give --revert.");
  await applyAndReport(root, id);
}
