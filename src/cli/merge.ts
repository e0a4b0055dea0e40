import type { Argv } from "yargs";
import { configFrom, runOptions } from "./options.js";

export const notes = [
  "This runs no tests, and exits with 3 if a shard is missing or was interrupted. Given one file, it turns a " +
    "JSON report into any other format.",
];

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs, ["reports", "minScore"])
    .positional("files", { type: "string", describe: "The JSON report of each shard" })
    .example("$0 merge shard-*.json", "Print the report of the whole run, and apply the gate")
    .example("$0 merge shard-*.json --report html:mutations.html", "Write a page as well");
}

export async function handler(argv: { files: string[] }): Promise<number> {
  const config = await configFrom(argv);
  const [{ merge }, { deliver }, { targetsOf }] = await Promise.all([
    import("../commands/merge/merge.js"),
    import("../report/deliver.js"),
    import("../report/targets.js"),
  ]);
  const targets = targetsOf(config.reports, config.root);
  return deliver(await merge(argv.files, config), config, targets);
}
