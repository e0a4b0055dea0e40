import type { Argv } from "yargs";
import { findRoot } from "../config/root.js";
import { interruptible } from "./interrupt.js";
import { configOption, settingsFrom } from "./options.js";

export const notes = [
  "It opens on the subjects, the worst first. Enter shows a subject's source with each finding under its line, " +
    "and then one mutation with its diff and tests. Press `x` to learn what test is missing, write that test, and " +
    "press `r` to judge the subject again. `e` opens `$EDITOR` at the line, `b` puts a finding into the baseline, " +
    "and `?` lists all keys.",
  "New verdicts are saved as the last run, and a file that you name is never changed. A report holds its " +
    "sources, so you can read it anywhere, but `e`, `r` and `x` need its project.",
];

export function options(yargs: Argv): Argv<unknown> {
  return configOption(yargs)
    .positional("file", { type: "string", describe: "A JSON report (default: the last run)" })
    .example("$0 browse", "Go through the findings of the last run; ? lists the keys")
    .example("$0 browse mutations.json", "Open a report from CI");
}

export async function handler(argv: { file?: string }): Promise<number> {
  const { prepareBrowser } = await import("../commands/browse/command.js");
  return interruptible(await prepareBrowser(findRoot(process.cwd()), argv.file, settingsFrom(argv).configFile));
}
