import { isFinding } from "../../../src/engine/status.js";
import type { Report } from "../../../src/report/document.js";
import { titleOf } from "../../../src/report/words.js";
import type { Benchmark } from "../benchmark.js";
import { MONEY } from "../gems.js";
import { changeling, paceOf } from "../measure.js";

const LEAST_PERCENT = 85;

export async function measureCore(benchmark: Benchmark): Promise<void> {
  if (!benchmark.includes(MONEY)) return;
  benchmark.section("money with --operators core");
  const core = await changeling(await benchmark.copyOf(MONEY), ["--operators", "core", ...benchmark.options.paths]);
  benchmark.show("Changeling", paceOf(core.ran.length, core.seconds));
  const theirs = await benchmark.kimera(MONEY, "default");
  benchmark.show("kimera, default", "failure" in theirs ? theirs.failure : paceOf(theirs.ran, theirs.seconds));
  if ("ran" in theirs) {
    const ratio = core.seconds / theirs.seconds;
    benchmark.check("time against kimera's", `${ratio.toFixed(2)} times`, "at most 1", ratio <= 1);
  }

  const [all, found] = [methodsWithFindings((await benchmark.cold(MONEY)).report), methodsWithFindings(core.report)];
  if (all.length === 0) return benchmark.show("methods with a finding", "the default operators find none");
  const kept = all.filter((title) => found.includes(title)).length;
  const percent = (100 * kept) / all.length;
  const figure = `${kept} of the default's ${all.length}, ${percent.toFixed(1)}%`;
  benchmark.check("methods with a finding", figure, `${LEAST_PERCENT}%`, percent >= LEAST_PERCENT);
}

function methodsWithFindings({ subjects }: Report): string[] {
  return subjects
    .filter(({ kind, mutations }) => kind === "method" && mutations.some(({ status }) => isFinding(status)))
    .map(titleOf);
}
