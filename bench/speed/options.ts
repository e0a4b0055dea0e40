import { parseArgs } from "node:util";
import { GEMS } from "./gems.js";

export interface Options {
  readonly parts: readonly string[];
  /** Empty for all. */
  readonly gems: readonly string[];
  /** Empty for all of lib/. */
  readonly paths: readonly string[];
  readonly sample: number | null;
  readonly audit: number;
  readonly peers: boolean;
}

export const USAGE = `npm run bench -- [PART…] [options]

Parts (default: all but loop):
  money   Our rate on money against kimera's
  core    --operators core on money: its time against kimera's default, and what it still finds
  gems    Our rate on five other gems against kimera's, and the time to the first finding
  edits   The time after an edit to money, under watch and for the whole command
  truth   Each verdict against that of --confirm all, and an audit
  loop    Our rate against writing each mutation to disk and running the tests

Options:
  --gem NAME    Only this project; may be repeated. Besides the gems, truth has "cases" and loop has "rails"
  --path PATH   Have every tool mutate only this file or folder of the gem; may be repeated.
                For "cases", it names a folder of test/projects
  --sample N    In truth, compare a sample of N mutations of each gem, drawn by the default seed
  --audit N     In truth, audit N mutations of each gem (default: 300)
  --no-peers    In loop, leave out active_mutator and mutant 0.8

It needs Linux with bwrap, and a C compiler. kimera needs the ruby on PATH to be 3.4 or later. The gems are fetched once
into tmp/bench. After that, each suite and tool runs with no network, and can write only to its own copy.
It exits with 1 if a target is missed or a step fails.`;

const PROJECT_NAMES = [...GEMS.map(({ name }) => name), "cases", "rails"];

/** Null if the user asked for help. */
export function parseOptions(args: string[], partNames: readonly string[]): Options | null {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      gem: { type: "string", multiple: true, default: [] },
      path: { type: "string", multiple: true, default: [] },
      sample: { type: "string" },
      audit: { type: "string", default: "300" },
      "no-peers": { type: "boolean" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) return null;
  return {
    parts: among(positionals, partNames, "part"),
    gems: among(values.gem, PROJECT_NAMES, "gem"),
    paths: values.path,
    sample: values.sample === undefined ? null : wholeNumber(values.sample, "--sample"),
    audit: wholeNumber(values.audit, "--audit"),
    peers: !values["no-peers"],
  };
}

export function isSelected(name: string, { gems }: Options): boolean {
  return gems.length === 0 || gems.includes(name);
}

export function among(given: string[], known: readonly string[], noun: string): string[] {
  const unknown = given.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no ${noun} ${unknown}. Name one of: ${known.join(", ")}.`);
  return given;
}

export function wholeNumber(text: string, flag: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`${flag} must be a whole number above 0, not "${text}".`);
  return Number(text);
}
