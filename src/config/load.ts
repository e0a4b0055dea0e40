import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, relative, resolve } from "node:path";
import { UsageError } from "../support/errors.js";
import { isFile } from "../subjects/files.js";
import type { Config } from "./config.js";
import { usableCores } from "./cores.js";
import { defaultIncludes, detectGemfile, detectFrameworks, detectRails } from "./detect.js";
import { FRAMEWORKS, type IntegrationName } from "./frameworks.js";
import { ALL_KEYS, flagNames, type Settings } from "./keys.js";
import { rebase } from "./rebase.js";
import { CONFIG_FILES, findRoot, firstFile, MUTANT_FILES } from "./root.js";
import { KEYS } from "./table.js";
import { checkNarrowing, chosenFiles } from "./test-files.js";
import { validate, type Given } from "./validate.js";

export type Warn = (warning: string) => void;

/**
 * Gives the config of the project that `cwd` is in. `flags` win over `MUTANT_JOBS`, that over the config file, and that
 * over what is detected. Paths in `flags` start from `cwd`. `warn` is called with each warning.
 */
export async function loadConfig(flags: Settings = {}, cwd = process.cwd(), warn: Warn = () => {}): Promise<Config> {
  const here = realpathSync(cwd);
  const root = findRoot(here);
  const settings = await gatherSettings(flags, root, here, warn);
  checkNarrowing(root, settings);
  const config = complete(settings, root, here);
  if (config.afterFork && !isFile(resolve(root, config.afterFork))) {
    throw new UsageError(`Found no file ${config.afterFork} in ${root}. Correct --after-fork or after_fork.`);
  }
  const missing = config.writable.find((path) => !existsSync(resolve(root, path)));
  if (missing)
    throw new UsageError(`--writable ${missing} does not exist. Make it, or name the folder that is to hold it.`);
  return config;
}

/** What the flags and the config file say together. */
export async function gatherSettings(flags: Settings, root: string, cwd: string, warn: Warn): Promise<Settings> {
  const given = rebase(validateFlags(flags), cwd, root);
  if (flags.configFile === undefined) return merge(await readSettings(root, warn), given);
  const path = [cwd, root].map((folder) => resolve(folder, flags.configFile!)).find(isFile);
  if (!path) throw new UsageError(`Found no file ${flags.configFile}. Correct --config, or leave it out.`);
  const configFile = relative(root, path);
  return { ...merge(await readSettings(root, warn, configFile), given), configFile };
}

function validateFlags(flags: Settings): Settings {
  const givens = ALL_KEYS.map(([name, key]): Given => {
    const [flag] = flagNames(key);
    return { name, value: flags[name], label: flag ? `--${flag}` : name };
  });
  const jobs = flags.jobs === undefined && process.env["MUTANT_JOBS"];
  if (jobs) givens.push({ name: "jobs", value: KEYS.jobs.kind.fromWords!([jobs]), label: "MUTANT_JOBS" });

  const { settings, faults } = validate(givens);
  if (faults.length > 0) throw new UsageError(faults.join("\n"));
  return settings;
}

/** The readers are loaded on demand, as most projects have no file. */
async function readSettings(
  root: string,
  warn: Warn,
  file = firstFile(root, [...CONFIG_FILES, ...MUTANT_FILES]),
): Promise<Settings> {
  if (file === undefined) return {};
  return MUTANT_FILES.some((name) => name === basename(file))
    ? (await import("./mutant.js")).readMutantFile(root, file, warn)
    : (await import("./file.js")).readConfigFile(root, file);
}

function merge(file: Settings, flags: Settings): Settings {
  const entries = ALL_KEYS.map(([name, { adds }]) => {
    const [base, own] = [file[name], flags[name]];
    if (!adds || !base || !own) return [name, own ?? base];
    if (!Array.isArray(base)) return [name, { ...(base as object), ...(own as object) }];
    // Ruby searches its load path in order, so the folders from flags go ahead of those from the file.
    return [name, name === "includes" ? (own as string[]).concat(base) : base.concat(own)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Settings;
}

/** Fills in what is not set, by detection or with a default. */
export function complete(settings: Settings, root: string, cwd: string): Config {
  const [integration = null, ...further] = integrationsOf(settings, root);
  const includesOf = (name: IntegrationName | null): string[] => [
    ...new Set([...(settings.includes ?? []), ...defaultIncludes(root, name)]),
  ];
  const defaults = Object.fromEntries(ALL_KEYS.map(([name, key]) => [name, key.default]));
  const [configured, inherited] = [settings.env?.["BUNDLE_GEMFILE"], process.env["BUNDLE_GEMFILE"]];
  const gemfile = configured ? resolve(root, configured) : inherited ? resolve(cwd, inherited) : undefined;
  return {
    ...(defaults as unknown as Config),
    ...settings,
    root,
    integration,
    further: further.map((name) => ({
      integration: name,
      includes: includesOf(name),
      optional: !settings.integration,
    })),
    gemfile: detectGemfile(root, gemfile),
    ruby: settings.ruby?.includes("/") ? resolve(root, settings.ruby) : (settings.ruby ?? defaultRuby()),
    includes: includesOf(integration),
    writable: (settings.writable ?? []).map((path) => path.replace(/^~(?=\/|$)/, homedir)),
    rails: settings.rails ?? detectRails(root),
    noise: { logging: true, sorbet: true, memo: true, wording: true, ...settings.noise },
    jobs: settings.jobs ?? usableCores(),
  };
}

/** The gem's launcher names the Ruby that runs it, which may not be the first on PATH. */
function defaultRuby(): string {
  return process.env["CHANGELING_RUBY"] || "ruby";
}

function integrationsOf(settings: Settings, root: string): IntegrationName[] {
  const { testCommand, integration, integrationArguments = [] } = settings;
  if (testCommand) return ["command"];
  // Arguments such as `--tag fast` choose among the tests of one framework, so then we detect no other.
  const all = integration
    ? [...new Set([integration].flat())]
    : detectFrameworks(root).slice(0, integrationArguments.length > 0 ? 1 : undefined);
  const { only } = chosenFiles(root, settings);
  const named = all.filter((name) => only?.some((file) => FRAMEWORKS[name].testFile.test(file)));
  return named.length > 0 && integrationArguments.length === 0 ? named : all;
}
