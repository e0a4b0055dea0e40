import type { Argv } from "yargs";
import { ALL_KEYS } from "../config/keys.js";
import { UsageError } from "../support/errors.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

const WITHOUT_EFFECT = ["failFast", "dryRun", "cache", "sample", "timeBudget"];
const OTHER_GROUPS = ["Machines", "Reports"];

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
