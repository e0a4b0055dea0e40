// kimera (MIT, from RubyGems) is the fastest other mutation tester for Ruby that we know of.
import { clip } from "../../src/report/words.js";
import { confined } from "./confined.js";
import type { Gem } from "./gems.js";
import { JOBS } from "./measure.js";

export const KIMERA_SETS = ["default", "all"] as const;
export type KimeraSet = (typeof KIMERA_SETS)[number];

export type KimeraRun = { readonly ran: number; readonly seconds: number } | { readonly failure: string };

const LIMIT_MINUTES = 15;

export async function kimera(gem: Gem, folder: string, set: KimeraSet, paths: readonly string[]): Promise<KimeraRun> {
  const isMinitest = gem.framework === "minitest";
  const command = [
    ...["kimera", "run", ...(paths.length > 0 ? paths : ["lib"]), "--jobs", String(JOBS), "--no-gate"],
    ...(set === "all" ? ["--operators", "all"] : []),
    ...(isMinitest ? ["--framework", "minitest", "--tests", "test/**/*_test.rb"] : []),
  ];
  const options = { env: isMinitest ? { RUBYLIB: "lib:test" } : {}, timeout: LIMIT_MINUTES * 60_000 };
  const { stdout, stderr, timedOut, durationMs } = await confined(folder, command, options);
  if (timedOut) return { failure: `did not end within ${LIMIT_MINUTES} minutes` };

  // mutants=493 killed=431 leaks=6 survived=60 timeout=0 error=0 score=87.8% no_coverage=0
  const [summary = ""] = /^mutants=.*/m.exec(stdout) ?? [];
  const counts = [...summary.matchAll(/ (?:killed|survived|timeout|error)=(\d+)/g)];
  const ran = counts.reduce((sum, [, count]) => sum + Number(count), 0);
  if (ran > 0) return { ran, seconds: durationMs / 1000 };
  const [complaint] = /^kimera: .*/m.exec(stderr) ?? [summary || stderr.trim().split("\n").at(-1)!];
  return { failure: `gave no result (${clip(complaint, 80)})` };
}
