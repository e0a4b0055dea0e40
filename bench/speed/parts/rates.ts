import { isFinding, type Status } from "../../../src/engine/status.js";
import type { Benchmark } from "../benchmark.js";
import { MONEY, type Gem } from "../gems.js";
import { KIMERA_SETS } from "../kimera.js";
import { paceOf, timeShares } from "../measure.js";

const TIMES_KIMERA = { money: 2.5, others: 1.5 };
const FIRST_FINDING_SECONDS = 5;

export async function measureMoney(benchmark: Benchmark): Promise<void> {
  if (benchmark.includes(MONEY)) await compareRates(benchmark, MONEY, TIMES_KIMERA.money);
}

export async function measureGems(benchmark: Benchmark): Promise<void> {
  for (const gem of benchmark.gems.filter((it) => it !== MONEY)) {
    await benchmark.attempt(async () => {
      await compareRates(benchmark, gem, TIMES_KIMERA.others);
      await timeFirstFinding(benchmark, gem);
    });
  }
}

/** kimera runs with its default operators and with all, and we compare with the better of its two rates. */
async function compareRates(benchmark: Benchmark, gem: Gem, target: number): Promise<void> {
  benchmark.section(`${gem.name} ${gem.version}`);
  const ours = await benchmark.cold(gem);
  const { killed, alive, statuses } = ours.report.summary;
  benchmark.show("Changeling", `${paceOf(ours.ran.length, ours.seconds)}, sandbox: ${ours.report.sandbox}`);
  benchmark.show("  verdicts", `${killed} killed, ${alive} alive, ${statuses.unjudged} unjudged`);
  benchmark.show("  time", timeShares(ours));

  let best = 0;
  for (const set of KIMERA_SETS) {
    const theirs = await benchmark.kimera(gem, set);
    benchmark.show(`kimera, ${set}`, "failure" in theirs ? theirs.failure : paceOf(theirs.ran, theirs.seconds));
    if ("ran" in theirs) best = Math.max(best, theirs.ran / theirs.seconds);
  }
  if (best === 0) return;
  const ratio = ours.rate / best;
  benchmark.check("against kimera's best", `${ratio.toFixed(2)} times`, `${target}`, ratio >= target);
}

/** An uncovered mutation is a finding that costs no test, so the first alive one is shown too. */
async function timeFirstFinding(benchmark: Benchmark, gem: Gem): Promise<void> {
  const { surveyEnd, verdicts } = (await benchmark.cold(gem)).steps;
  const finding = verdicts.find(({ status }) => isFinding(status as Status));
  const alive = verdicts.find(({ status }) => status === "alive");
  if (surveyEnd === undefined || !finding) return benchmark.show("first finding", "there is none");
  const after = ({ time }: { time: number }): string => `${(time - surveyEnd).toFixed(2)} s after the survey`;
  const isMet = finding.time - surveyEnd <= FIRST_FINDING_SECONDS;
  benchmark.check("first finding", after(finding), `${FIRST_FINDING_SECONDS} s`, isMet);
  if (alive) benchmark.show("first alive mutation", after(alive));
}
