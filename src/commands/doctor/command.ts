import type { Config } from "../../config/config.js";
import { EXIT, type ExitCode } from "../../support/errors.js";
import { outputPalette, type Palette } from "../../report/palette.js";
import { visibleLines } from "../../report/visible.js";
import { count } from "../../report/words.js";
import type { Check } from "./check.js";
import { examine } from "./doctor.js";

const STYLES = { ok: "green", warning: "yellow", problem: "red" } as const;
const [STATUS_WIDTH, TOPIC_WIDTH] = [9, 11];

/** Prints each check as it ends, and then a summary. */
export async function examineAndReport(config: Config, signal: AbortSignal): Promise<ExitCode> {
  const tally = { ok: 0, warning: 0, problem: 0 };
  for await (const check of examine(config, signal)) {
    signal.throwIfAborted();
    tally[check.is]++;
    process.stdout.write(`${rowOf(check, outputPalette())}\n`);
  }
  const outcome = tally.problem > 0 ? count(tally.problem, "problem") : "Ready for a run";
  process.stdout.write(`\n${outcome}${tally.warning > 0 ? `, with ${count(tally.warning, "warning")}` : ""}.\n`);
  return tally.problem > 0 ? EXIT.untrustworthy : EXIT.passed;
}

function rowOf(check: Check, paint: Palette): string {
  const text = check.is === "ok" ? check.found : `${check.found}\n${check.remedy}`;
  const [first, ...rest] = visibleLines(text.trim());
  const head = paint[STYLES[check.is]](check.is.padEnd(STATUS_WIDTH)) + check.topic.padEnd(TOPIC_WIDTH);
  return [head + first, ...rest.map((line) => line && " ".repeat(STATUS_WIDTH + TOPIC_WIDTH) + line)].join("\n");
}
