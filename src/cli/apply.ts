import type { Argv } from "yargs";
import { findRoot } from "../config/root.js";
import { UsageError } from "../support/errors.js";
import { applyMutation, revertMutations } from "../commands/apply/apply.js";
import { diffOf } from "../report/diff.js";
import { findMutation } from "../report/lookup.js";
import { paintedDiff } from "../report/painted-diff.js";
import { outputPalette } from "../report/palette.js";
import { inert, visible } from "../report/visible.js";

export function options(yargs: Argv): Argv<unknown> {
  return yargs
    .positional("id", { type: "string", describe: "A mutation of the last run: its ID, or any unique part of it" })
    .option("revert", { type: "boolean", describe: "Take it back; with no ID, every one that is applied" })
    .example("$0 apply 3fa9c", "Write this mutation to disk, to run or debug the tests on it")
    .example("$0 apply --revert", "Put the file back as it was");
}

export async function handler({ id, revert }: { id?: string; revert?: boolean }): Promise<void> {
  const root = findRoot(process.cwd());
  const say = (lines: readonly string[]): void => void process.stdout.write(inert(`${lines.join("\n")}\n`));
  if (revert) return say(revertMutations(root, id).map((applied) => visible(`Reverted ${applied.id}`)));
  if (id === undefined) throw new UsageError("Name a mutation, as in `changeling apply 3fa9c`, or give --revert.");

  const found = await findMutation(root, id);
  applyMutation(root, found.report, found);
  say([
    visible(`Applied ${found.mutation.id}`),
    ...paintedDiff(diffOf(found.report, found), outputPalette()),
    "`changeling apply --revert` takes it back.",
  ]);
}
