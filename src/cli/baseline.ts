import type { Argv } from "yargs";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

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
