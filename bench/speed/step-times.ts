// Reads times from the file that `--log` writes, whose lines look like this:
//    1.912 phase: judge
//    2.040 evil:Book#thick?:lib/book.rb:25:c237b verdict: alive, in 31 ms
import { readFileSync, statSync } from "node:fs";

export interface StepTimes {
  /** When the survey ended. All times are seconds since 1970, so they can be compared with the time of a save. */
  readonly surveyEnd: number | undefined;
  readonly verdicts: readonly { readonly time: number; readonly id: string; readonly status: string }[];
}

export function readStepTimes(path: string): StepTimes {
  const lines = [...readFileSync(path, "utf8").matchAll(/^ *(\d+\.\d+) (.*)$/gm)];
  // The log counts from its own start. Its last line was written when the file was last changed.
  const start = statSync(path).mtimeMs / 1000 - Number(lines.at(-1)?.[1]);
  const steps = lines.map(([, seconds, text]) => ({ time: start + Number(seconds), text: text! }));
  return {
    surveyEnd: steps.find(({ text }) => text === "phase: judge")?.time,
    verdicts: steps.flatMap(({ time, text }) => {
      const [, id, status] = /^(evil:.*) verdict: (\w+),/.exec(text) ?? [];
      return id && status ? [{ time, id, status }] : [];
    }),
  };
}
