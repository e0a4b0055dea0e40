import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { Argv } from "yargs";
import { SKILL_FILE, writeSkill } from "../commands/init/skill.js";
import { starterConfig } from "../commands/init/starter.js";
import { keyOptions, settingsFrom } from "./options.js";
import { warn } from "../report/messages.js";

export function options(yargs: Argv): Argv<unknown> {
  return keyOptions(yargs, ["includes", "requires", "integration"])
    .option("skill", {
      type: "string",
      describe: `[PATH]: Write only the skill file for coding agents (default: ${SKILL_FILE})`,
    })
    .example("$0 init", "Write the file, with the settings of a mutant.yml if there is one")
    .example("$0 init --use minitest", "Name the test framework")
    .example("$0 init --skill", "Teach a coding agent to close gaps");
}

export async function handler(argv: Record<string, unknown>): Promise<void> {
  if (argv["skill"] !== undefined && argv["skill"] !== false) {
    const paths = new Set([argv["skill"]].flat().map(String));
    for (const path of paths) process.stdout.write(`${writeSkill(path, process.cwd())}\n`);
    return;
  }
  const { root, file, text } = await starterConfig(settingsFrom(argv), process.cwd(), warn);
  writeFileSync(join(root, file), text, { flag: "wx" });
  process.stdout.write(`Wrote ${relative(process.cwd(), join(root, file))}:\n\n${text}`);
}
