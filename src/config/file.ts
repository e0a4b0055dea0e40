import { UsageError } from "../support/errors.js";
import { didYouMean, nearest } from "../subjects/nearest.js";
import { ALL_KEYS, flagNames, nameInFile, type Settings } from "./keys.js";
import { validate, type Given } from "./validate.js";
import { readYamlMap } from "./yaml.js";

export const CONFIG_VERSION = 1;

const NAMES = new Map(ALL_KEYS.map(([name]) => [nameInFile(name), name]));

/** What people write for a key, such as its flag, and the key that they mean. */
const SPELLINGS = new Map([
  ...ALL_KEYS.flatMap(([name, key]) => flagNames(key).map((flag) => [flag, nameInFile(name)] as const)),
  ...[...NAMES.keys(), "version"].map((key) => [key, key] as const),
  ["subjects", "expressions"],
  ["matcher", "expressions"],
  ["environment_variables", "env"],
]);

/** The settings of a `.changeling.yml`. All its faults are reported at once. */
export function readConfigFile(root: string, file: string): Settings {
  const { data, place } = readYamlMap(root, file);
  const { version = CONFIG_VERSION, ...entries } = data;
  if (version !== CONFIG_VERSION) {
    const remedy = `This Changeling reads \`version: ${CONFIG_VERSION}\`; a later version needs a later Changeling.`;
    throw new UsageError(`${place(["version"])}Unknown version ${JSON.stringify(version)}. ${remedy}`);
  }

  const results = Object.entries(entries).map(([label, value]) => {
    const name = NAMES.get(label);
    if (!name) return { settings: {}, faults: [`${place([label])}Unknown key ${label}.${hint(label)}`] };
    return validate([{ name, value, label, place: (path) => place([label, ...path]) } satisfies Given]);
  });
  const faults = results.flatMap((result) => result.faults);
  if (faults.length > 0) throw new UsageError(faults.join("\n"));
  return Object.assign({}, ...results.map((result) => result.settings)) as Settings;
}

function hint(key: string): string {
  const meant = new Set(nearest(key, SPELLINGS.keys()).map((spelling) => SPELLINGS.get(spelling)!));
  return didYouMean([...meant]) || ` The keys are: version, ${[...NAMES.keys()].join(", ")}.`;
}
