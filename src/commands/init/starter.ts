import { stringify } from "yaml";
import { UsageError } from "../../support/errors.js";
import type { Config } from "../../config/config.js";
import { CONFIG_VERSION } from "../../config/file.js";
import { ALL_KEYS, nameInFile, type Settings } from "../../config/keys.js";
import { complete, gatherSettings, type Warn } from "../../config/load.js";
import { CONFIG_FILES, findRoot, firstFile } from "../../config/root.js";

const HINTS = {
  integration: "# integration: rspec # or minitest, test-unit or cucumber; no tests were found",
  expressions: '# expressions: ["Shop*"] # without it, everything under lib/ and app/',
  ignoreSubjects: "# ignore_subjects: [lib/generators] # code that is not to be mutated",
  minScore: "# min_score: 80 # without it, any finding fails the gate",
} satisfies Partial<Record<keyof Config, string>>;

/** A first `.changeling.yml`, from what is detected, the flags, and any config file of the mutant gem. */
export async function starterConfig(
  flags: Settings,
  cwd: string,
  warn: Warn,
): Promise<{ root: string; file: string; text: string }> {
  const root = findRoot(cwd);
  const existing = firstFile(root, CONFIG_FILES);
  if (existing) throw new UsageError(`${existing} exists already in ${root}. Edit it, or remove it to start again.`);

  const given = await gatherSettings(flags, root, cwd, warn);
  const { integration: first, further, includes, rails } = complete(given, root, cwd);
  // With several frameworks, each has its own load path, and one that does not run is passed over unless it is named.
  const integration = further.length > 0 || first === "command" ? null : first;
  const settings: Settings = { ...given, includes, ...(integration && { integration }), ...(rails && { rails }) };
  const set = ALL_KEYS.map(([name]) => [nameInFile(name), settings[name]] as const);
  const entries = set.filter(([, value]) => value !== undefined && !(Array.isArray(value) && value.length === 0));
  const hints = Object.entries(HINTS).flatMap(([name, hint]) =>
    name in settings || (name === "integration" && first) ? [] : [`${hint}\n`],
  );
  const text = stringify({ version: CONFIG_VERSION, ...Object.fromEntries(entries) }) + hints.join("");
  return { root, file: CONFIG_FILES[0], text };
}
