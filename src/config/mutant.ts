import { UsageError } from "../support/errors.js";
import { didYouMean, nearest } from "../subjects/nearest.js";
import type { KeyName, Settings } from "./keys.js";
import { validate, type Given } from "./validate.js";
import { isRecord, readYamlMap } from "./yaml.js";

/** The keys of the `mutant` gem's config that have a counterpart. */
const COUNTERPARTS = new Map<string, KeyName>([
  ["includes", "includes"],
  ["requires", "requires"],
  ["environment_variables", "env"],
  ["integration", "integration"],
  ["integration.name", "integration"],
  ["integration.arguments", "integrationArguments"],
  ["jobs", "jobs"],
  ["fail_fast", "failFast"],
  ["matcher.subjects", "expressions"],
  ["matcher.ignore", "ignoreSubjects"],
  ["mutation.timeout", "timeout"],
  ["mutation_timeout", "timeout"],
  ["mutation.operators", "operators"],
]);

/** The keys that have no counterpart, each with advice on what to use in its place. */
const ADVICE = new Map([
  ["coverage_criteria", "A timeout or a crash always counts as killed; --timeout sets the limit."],
  ["hooks", "Use --after-fork FILE for Ruby that must run in each fork, and --require for what must run at boot."],
  ["isolation", "Tests always run in a fork."],
  ["matcher.start_expressions", "Name the subjects as expressions, or use --since."],
  ["mutation.ignore_patterns", "Use `ignore` in .changeling.yml, with XPath patterns such as //send[@method='log']."],
  ["usage", "Changeling is free for any use, so nothing takes its place."],
]);

const SECTIONS = ["integration", "matcher", "mutation"];

/** The settings that a config file of the `mutant` gem stands for. */
export function readMutantFile(root: string, file: string, warn: (warning: string) => void): Settings {
  const { data, place } = readYamlMap(root, file);
  const givens: Given[] = [];
  for (const [path, value] of entriesOf(data)) {
    const label = path.join(".");
    const name = COUNTERPARTS.get(label);
    if (name) givens.push({ name, value, label, place: (inner) => place([...path, ...inner]) });
    else if (value !== null) warn(`${place(path)}${label} has no effect in Changeling.${advice(label)}`);
  }

  const { settings, faults } = validate(givens);
  if (faults.length > 0) throw new UsageError(faults.join("\n"));
  return { select: "description", ...settings };
}

function entriesOf(data: Readonly<Record<string, unknown>>): [path: string[], value: unknown][] {
  return Object.entries(data).flatMap(([key, value]): [string[], unknown][] => {
    if (!SECTIONS.includes(key) || !isRecord(value)) return [[[key], value]];
    return Object.entries(value).map(([inner, innerValue]) => [[key, inner], innerValue]);
  });
}

function advice(key: string): string {
  if (ADVICE.has(key)) return ` ${ADVICE.get(key)}`;
  return didYouMean(nearest(key, COUNTERPARTS.keys())) || " `changeling --help` lists what can be set.";
}
