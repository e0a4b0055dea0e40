import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../../src/config/config.js";
import { packaged } from "../../src/process/package.js";
import { rubyEnvironment } from "../../src/process/ruby.js";
import { runTeardown } from "../../src/run/agent/teardown.js";
import { railsEnvironment } from "./environment.js";

/**
 * What to add to the environment of a plain test command, so that each start of it has fresh databases of its own.
 * `folder` is a scratch folder for one command at a time. It has no space in its path, as RUBYOPT cannot quote one.
 */
export function plainEnvironment(config: Config, folder: string): Record<string, string> {
  if (!config.rails) return {};
  const hook = join(folder, "plain.rb");
  const entry = packaged("integrations/rails/plain.rb").replace(/['\\]/g, "\\$&");
  mkdirSync(folder, { recursive: true });
  writeFileSync(hook, `require '${entry}'\nChangelingRails.plain(__dir__)\n`);
  const options = config.env["RUBYOPT"] ?? rubyEnvironment()["RUBYOPT"];
  return { ...railsEnvironment(config), RUBYOPT: `-r${hook} ${options}`.trim() };
}

/** Drops the databases that the commands of this folder made on a server. */
export function tearDown(config: Config, folder: string): Promise<void> {
  return runTeardown(config.ruby, config.root, folder);
}
