import type { Argv } from "yargs";
import { ALL_KEYS } from "../config/keys.js";
import { EXIT } from "../support/errors.js";
import { outputPalette, type Palette } from "../report/palette.js";
import { visibleLines } from "../report/visible.js";
import { count } from "../report/words.js";
import type { Check } from "../commands/doctor/check.js";
import { interruptible } from "./interrupt.js";
import { configFrom, runOptions } from "./options.js";

const OTHER_KEYS = ["ignoreSubjects", "plugins", "jobs", "seed"];
const STYLES = { ok: "green", warning: "yellow", problem: "red" } as const;
const [STATUS_WIDTH, TOPIC_WIDTH] = [9, 11];

export function options(yargs: Argv): Argv<unknown> {
  const keys = ALL_KEYS.filter(
    ([name, { group }]) => group === "Project" || group === "Safety" || OTHER_KEYS.includes(name),
  );
  return runOptions(
    yargs,
    keys.map(([name]) => name),
  ).example("$0 doctor", "Check all that a run needs, with the remedy for what is amiss");
}

export function handler(argv: Record<string, unknown>): Promise<number> {
  return interruptible(async (signal) => {
    const config = await configFrom(argv);
    const { examine } = await import("../commands/doctor/doctor.js");
    const tally = { ok: 0, warning: 0, problem: 0 };
    for await (const check of examine(config, signal)) {
      signal.throwIfAborted();
      tally[check.is]++;
      process.stdout.write(`${rowOf(check, outputPalette())}\n`);
    }
    const outcome = tally.problem > 0 ? count(tally.problem, "problem") : "Ready for a run";
    process.stdout.write(`\n${outcome}${tally.warning > 0 ? `, with ${count(tally.warning, "warning")}` : ""}.\n`);
    return tally.problem > 0 ? EXIT.untrustworthy : EXIT.passed;
  });
}

function rowOf(check: Check, paint: Palette): string {
  const text = check.is === "ok" ? check.found : `${check.found}\n${check.remedy}`;
  const [first, ...rest] = visibleLines(text.trim());
  const head = paint[STYLES[check.is]](check.is.padEnd(STATUS_WIDTH)) + check.topic.padEnd(TOPIC_WIDTH);
  return [head + first, ...rest.map((line) => line && " ".repeat(STATUS_WIDTH + TOPIC_WIDTH) + line)].join("\n");
}
