import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Report, ReportMutation } from "../../src/report/document.js";
import { packaged } from "../../src/support/package.js";
import { confined } from "./confined.js";
import { readStepTimes, type StepTimes } from "./step-times.js";

export const JOBS = 2;
export const CHANGELING = [process.execPath, packaged("dist/src/cli/main.js")];
export const LOG = ".changeling/bench.log";
const REPORT = ".changeling/bench.json";

export interface Measured {
  readonly report: Report;
  readonly steps: StepTimes;
  /** Of the whole command. */
  readonly seconds: number;
  /** The mutations that tests were run on. The uncovered ones cost nothing, so they count in no tool's rate. */
  readonly ran: readonly (ReportMutation & { file: string })[];
  /** Those mutations a second. */
  readonly rate: number;
}

export async function changeling(folder: string, args: readonly string[]): Promise<Measured> {
  const path = join(folder, REPORT);
  rmSync(path, { force: true });
  const flags = ["--jobs", String(JOBS), "--report", `json:${REPORT}`, "--log", LOG];
  const { stderr, exitCode, durationMs } = await confined(folder, [...CHANGELING, ...flags, ...args]);
  if (!existsSync(path)) throw new Error(`Changeling gave no report in ${folder} (exit ${exitCode}):\n${stderr}`);
  const report = JSON.parse(readFileSync(path, "utf8")) as Report;
  const ran = report.subjects.flatMap(({ file, mutations }) =>
    mutations.filter(({ status }) => /killed|timeout|crashed|alive/.test(status)).map((it) => ({ ...it, file })),
  );
  const seconds = durationMs / 1000;
  return { report, steps: readStepTimes(join(folder, LOG)), seconds, ran, rate: ran.length / seconds };
}

/** `3968 ran in 72.0 s, 55.1/s` */
export function paceOf(ran: number, seconds: number): string {
  return `${ran} ran in ${seconds.toFixed(1)} s, ${(ran / seconds).toFixed(1)}/s`;
}

/** Where the jobs' time went: `boot 24%, survey 1%, …` */
export function timeShares({ report, seconds }: Measured): string {
  const shares = Object.entries(report.timings).map(([name, time]) => [name, time / (JOBS * seconds)] as const);
  const rest = shares.reduce((left, [, share]) => left - share, 1);
  return [...shares, ["Node", rest] as const].map(([name, share]) => `${name} ${Math.round(share * 100)}%`).join(", ");
}
