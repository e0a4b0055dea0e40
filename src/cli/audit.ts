import type { Argv } from "yargs";
import { ALL_KEYS } from "../config/keys.js";
import { UsageError } from "../support/errors.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

const WITHOUT_EFFECT = ["failFast", "dryRun", "cache", "sample", "timeBudget"];
const OTHER_GROUPS = ["Machines", "Reports"];

export const notes = [
  "A verdict should be what you would get by writing the mutation to disk and running your tests in a new " +
    "process. This does just that, in a private copy of the project, and prints each mutation for which a run " +
    "says otherwise. Each mutation costs up to one run of your whole suite, so start with a sample. The same " +
    "`--seed` draws the same sample. Ignored and unjudged mutations are not compared, and tests that fail with no " +
    "mutation are left out.",
  "It exits with 0 if it compared at least one mutation and none differs, and otherwise with 3. If one differs, " +
    "audit its subject again with `--confirm all`. If the difference goes away, state leaks between your tests, " +
    "and your runs need that flag too. If it stays, see whether the test depends on chance, the time or the " +
    "project's path. Anything else is a fault in Changeling.",
];

export function options(yargs: Argv): Argv<unknown> {
  const keys = ALL_KEYS.flatMap(([name, { group }]) =>
    WITHOUT_EFFECT.includes(name) || OTHER_GROUPS.includes(group) ? [] : [name],
  );
  return runOptions(yargs, keys)
    .option("sample", { type: "string", nargs: 1, describe: "N: Audit this many mutations, drawn by the seed" })
    .example("$0 audit --sample 100", "Judge 100 mutations both ways, and compare")
    .example("$0 audit Book#add_page", "Every mutation of one method");
}

export async function handler(argv: Record<string, unknown>): Promise<number> {
  const sample = sampleFrom(argv["sample"]);
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const { auditAndReport } = await import("../commands/audit/audit.js");
    return auditAndReport(config, sample, signal);
  });
}

function sampleFrom(given: unknown): number | undefined {
  if (given === undefined) return undefined;
  const word = String([given].flat().at(-1));
  if (/^0*[1-9]\d*$/.test(word)) return Number(word);
  throw new UsageError(`--sample must be a whole number above 0, not ${JSON.stringify(word)}.`);
}
