import { writeFileSync } from "node:fs";
import { delimiter } from "node:path";
import { usesDatabases } from "../../../integrations/databases/detect.js";
import { forkSafety, standInOptions } from "../../../integrations/databases/environment.js";
import { railsEnvironment } from "../../../integrations/rails/environment.js";
import { packaged } from "../../support/package.js";
import { rubyEnvironment, rubyString } from "../../support/ruby.js";
import { isWithin } from "./sandbox/folders.js";
import type { Workspace } from "./sandbox/workspace.js";
import { extensionFiles, integrationFile } from "./integrations.js";
import type { AgentSettings } from "./protocol.js";

/** The same on every machine and in every run, so that results repeat. */
export const DEFAULT_SEED = 1;

/** Fills an agent's folder, and returns its environment. That is the user's, with the changes in SECURITY.md. */
export async function setUpAgent(
  workspace: Workspace,
  name: string,
  job: number,
  probed: boolean,
): Promise<NodeJS.ProcessEnv> {
  const { config, suite, snapshot } = workspace;
  const folder = workspace.path(name);
  const seen = (path: string): string => workspace.seenBy(name, path);
  const settings: AgentSettings = {
    ...suite,
    root: seen("."),
    // A test command sets up its own bundle.
    gemfile: config.gemfile && suite.integration !== "command" ? seen(config.gemfile) : null,
    includes: suite.includes.map(seen),
    integration: integrationFile(suite.integration),
    extensions: extensionFiles(config),
    afterFork: config.afterFork && seen(config.afterFork),
    seed: config.seed ?? DEFAULT_SEED,
    sources: new Map([...snapshot.realPaths].map(([path, real]) => [seen(real), path])),
    probed,
  };
  const given: NodeJS.ProcessEnv = { ...rubyEnvironment(), ...config.env };
  await workspace.prepare(name, given);
  workspace.store(`${name}/settings`, settings);
  const [entry, argument] = [packaged("integrations/agent/child.rb"), folder].map(rubyString);
  writeFileSync(`${folder}/child.rb`, `require ${entry}\nChangelingAgent.start_child(${argument}, caller_locations)\n`);

  // A variable such as RUBYLIB must lead into the view, and not to the original.
  const inView = (path: string): string =>
    isWithin(config.root, path) ? seen(".") + path.slice(config.root.length) : path;
  const env = Object.entries(given).map(([key, value]) => [key, value?.split(delimiter).map(inView).join(delimiter)]);
  return {
    ...Object.fromEntries(env),
    ...railsEnvironment(config),
    ...(usesDatabases(config) && { ...forkSafety(given), RUBYOPT: standInOptions(config, folder, given["RUBYOPT"]) }),
    ...(given["BUNDLE_GEMFILE"] && settings.gemfile && { BUNDLE_GEMFILE: settings.gemfile }),
    TEST_ENV_NUMBER: job === 0 ? "" : String(job + 1), // As parallel_tests numbers them.
    PWD: settings.root,
  };
}
