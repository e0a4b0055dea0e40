import type { Argv } from "yargs";
import { keysWith, type KeyName } from "../config/keys.js";
import { EXIT } from "../support/errors.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions, settingsFrom } from "./options.js";

const KEYS: readonly KeyName[] = [
  ...new Set<KeyName>(["ruby", "operators", "plugins", "sandbox", ...keysWith("verdicts")]),
];

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs, KEYS)
    .positional("id", { type: "string", describe: "A mutation's ID, or any unique part of it" })
    .example("$0 explain 3fa9c", "Run its tests with and without it, as the last run did, and compare the calls");
}

export async function handler(argv: { id: string }): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const [{ taskNamed }, { explain }, { renderExplanation }, { outputPalette }] = await Promise.all([
      import("../commands/explain/lookup.js"),
      import("../commands/explain/explain.js"),
      import("../commands/explain/text/render.js"),
      import("../report/palette.js"),
    ]);
    const given = settingsFrom(argv);
    const flags = Object.fromEntries(KEYS.flatMap((name) => (given[name] === undefined ? [] : [[name, config[name]]])));
    const { state, task } = await taskNamed(argv.id, config, flags, signal);
    const explanation = await explain(state, task, { signal });
    signal.throwIfAborted();
    process.stdout.write(renderExplanation(explanation, outputPalette()));
    return explanation.state.subjects[0]!.mutations[0]!.verdict.status === "unjudged"
      ? EXIT.untrustworthy
      : EXIT.passed;
  });
}
