import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { Argv } from "yargs";
import { starterConfig } from "../commands/init/starter.js";
import { settingsFrom, runOptions } from "./options.js";
import { warn } from "../report/messages.js";

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs, ["includes", "requires", "integration"])
    .example("$0 init", "Write the file, with the settings of a mutant.yml if there is one")
    .example("$0 init --use minitest", "Name the test framework");
}

export async function handler(argv: Record<string, unknown>): Promise<void> {
  const { root, file, text } = await starterConfig(settingsFrom(argv), process.cwd(), warn);
  writeFileSync(join(root, file), text, { flag: "wx" });
  process.stdout.write(`Wrote ${relative(process.cwd(), join(root, file))}:\n\n${text}`);
}
