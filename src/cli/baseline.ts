import type { Argv } from "yargs";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

export const notes = [
  "This writes every finding to `.changeling-baseline.yml`, which you commit. It drops the entries that are now " +
    "killed or gone, also from `.changeling-baseline.d/`, and keeps your reasons. A run of only some mutations " +
    "keeps the entries that it did not look at, and an interrupted run changes nothing. It exits with 0, or with " +
    "3 if a mutation could not be judged.",
];

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs)
    .hide("dry-run")
    .hide("fail-fast")
    .hide("min-score")
    .example("$0 baseline", "Accept today's findings, so that only new ones fail the gate")
    .example("$0 baseline 'Billing*'", "Renew the entries of these subjects, and keep all others");
}

export async function handler(argv: Record<string, unknown>): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const { recordBaseline } = await import("../commands/baseline/record.js");
    return recordBaseline(config, signal);
  });
}
