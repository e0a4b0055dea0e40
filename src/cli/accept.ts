import { join, relative } from "node:path";
import type { Argv } from "yargs";
import { findRoot } from "../config/root.js";
import { warn } from "../report/messages.js";
import { count } from "../report/words.js";

export const notes = [
  "Use this for a finding that no test should kill. It then no longer fails the gate, and `changeling gaps` " +
    "leaves it out. Each finding gets a file of its own in `.changeling-baseline.d/`, so that branches merge with " +
    "no conflict. Commit those files. To change a reason, accept the finding again. To take it back, delete its " +
    "file.",
];

export function options(yargs: Argv): Argv<unknown> {
  return yargs
    .positional("ids", { type: "string", describe: "The IDs of findings or gaps, or any unique part of each" })
    .option("reason", { type: "string", nargs: 1, describe: "TEXT: Why no test should kill them (required)" })
    .example('$0 accept 3fa9c --reason "Only saves a query"', "Put one finding of the last run into the baseline")
    .example('$0 accept gap:3fa9c --reason "For debugging"', "Do so with all findings of a gap");
}

export async function handler({ ids, reason }: { ids: string[]; reason?: string | string[] | false }): Promise<void> {
  const root = findRoot(process.cwd());
  const { accept } = await import("../commands/baseline/accept.js");
  const { files, unsaved } = await accept(root, ids, [reason || ""].flat().at(-1)!);
  const paths = files.map((file) => `  ${relative(process.cwd(), join(root, file))}\n`);
  const commit = files.length === 1 ? "this file" : "these files";
  process.stdout.write(`Accepted ${count(files.length, "finding")}. Commit ${commit}:\n${paths.join("")}`);
  if (unsaved) warn(unsaved);
}
