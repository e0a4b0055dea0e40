import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";
import type { Benchmark } from "../benchmark.js";
import { confined } from "../confined.js";
import { edit } from "../edit.js";
import { MONEY } from "../gems.js";
import { CHANGELING, changeling, JOBS, LOG } from "../measure.js";
import { readStepTimes } from "../step-times.js";

const SECONDS = { command: 4, watch: 2 };
/** Nobody saves again in the instant that a report appears. */
const PAUSE_MS = 1000;

const [CODE, SPEC] = ["lib/money/money/arithmetic.rb", "spec/money/arithmetic_spec.rb"];
const NEW_METHOD = "    def double\n      self * 2\n    end\n\n";
const NEW_EXAMPLE = '  it "doubles" do\n    expect(Money.new(3).double).to eq Money.new(6)\n  end\n\n';

/** Each is made on top of those before it. `method` is the one whose verdicts the user waits for. */
const EDITS = [
  { name: "a changed method", method: "abs", file: CODE, from: "fractional.abs,", to: "fractional.abs + 0," },
  { name: "a changed example", method: "abs", file: SPEC, from: "n.abs).to eq", to: "n.abs.abs).to eq" },
  { name: "a new method", method: "double", file: CODE, from: "    def abs\n", to: `${NEW_METHOD}$&` },
  { name: "a new example", method: "double", file: SPEC, from: '  describe "#abs" do\n', to: `${NEW_EXAMPLE}$&` },
];

export async function measureEdits(benchmark: Benchmark): Promise<void> {
  if (!benchmark.includes(MONEY)) return;
  benchmark.section("money after an edit, the whole command");
  const { folder } = await benchmark.cold(MONEY);
  const saved = benchmark.newFolder("saved");
  cpSync(folder, saved, { recursive: true, preserveTimestamps: true });
  await timeCommand(benchmark, folder);
  // `watch` starts from the cache of the cold run too, or it would find the verdicts of the same edits there.
  rmSync(folder, { recursive: true });
  cpSync(saved, folder, { recursive: true, preserveTimestamps: true });
  await timeWatch(benchmark, folder);
}

async function timeCommand(benchmark: Benchmark, folder: string): Promise<void> {
  const run = async (): Promise<[figure: string, seconds: number]> => {
    const { seconds, ran } = await changeling(folder, benchmark.options.paths);
    return [`${seconds.toFixed(2)} s, ${ran.filter(({ cached }) => !cached).length} judged again`, seconds];
  };
  benchmark.show("no change", (await run())[0]);
  for (const { name, file, from, to } of EDITS) {
    edit(join(folder, file), from, to);
    const [figure, seconds] = await run();
    benchmark.check(name, figure, `${SECONDS.command} s`, seconds <= SECONDS.command);
  }
}

async function timeWatch(benchmark: Benchmark, folder: string): Promise<void> {
  benchmark.section("money after an edit, from the save to the method's last verdict under watch");
  const args = ["watch", "--jobs", String(JOBS), "--log", LOG, ...benchmark.options.paths];
  const watch = confined(folder, [...CHANGELING, ...args]);
  const lines = createInterface(watch.stderr)[Symbol.asyncIterator]();
  const runEnd = async (): Promise<void> => {
    for (let line; !(line = await lines.next()).done;) if (line.value.includes("Watching for saves")) return;
    throw new Error(`changeling watch ended by itself:\n${(await watch).stderr}`);
  };
  try {
    await runEnd();
    for (const { name, method, file, from, to } of EDITS) {
      await delay(PAUSE_MS);
      const savedAt = Date.now() / 1000;
      edit(join(folder, file), from, to);
      await runEnd();
      const toReport = Date.now() / 1000 - savedAt;
      const seconds = lastVerdictTime(folder, `Money::Arithmetic#${method}`, savedAt) - savedAt;
      const figure = `${seconds.toFixed(2)} s, and ${toReport.toFixed(2)} s to the report`;
      benchmark.check(name, figure, `${SECONDS.watch} s`, seconds <= SECONDS.watch);
    }
  } finally {
    watch.kill();
    await watch;
  }
}

function lastVerdictTime(folder: string, expression: string, savedAt: number): number {
  const last = readStepTimes(join(folder, LOG)).verdicts.findLast(({ id }) => id.startsWith(`evil:${expression}:`));
  if (last && last.time > savedAt) return last.time;
  throw new Error(`watch logged no verdict for ${expression} after the save. Any --path must include ${CODE}.`);
}
