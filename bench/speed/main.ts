// Measures Changeling's speed against its targets, side by side with other tools. `npm run bench -- --help` says how.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { Benchmark } from "./benchmark.js";
import { requireBwrap } from "./confined.js";
import { GEMS } from "./gems.js";
import { installDependencies } from "./install.js";
import { JOBS } from "./measure.js";
import { isSelected, parseOptions, USAGE, type Options } from "./options.js";
import { measureCore } from "./parts/core.js";
import { measureEdits } from "./parts/edits.js";
import { measureLoop } from "./parts/loop.js";
import { measureGems, measureMoney } from "./parts/rates.js";
import { measureTruth } from "./parts/truth.js";

const PARTS: Record<string, (benchmark: Benchmark) => Promise<void>> = {
  money: measureMoney,
  core: measureCore,
  gems: measureGems,
  edits: measureEdits,
  truth: measureTruth,
  loop: measureLoop,
};

/** Returns whether every target was met. */
async function measure(options: Options, scratch: string): Promise<boolean> {
  requireBwrap();
  const ruby = installDependencies(GEMS.filter(({ name }) => isSelected(name, options)));
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, load ${loadavg()[0]!.toFixed(1)}`;
  console.log(`Ruby ${ruby.version}, Node ${process.versions.node}, ${JOBS} jobs, ${machine}`);
  if (options.paths.length > 0) console.log(`Only ${options.paths.join(" and ")}. The targets are for whole gems.`);

  const benchmark = new Benchmark(options, ruby, scratch);
  const parts = options.parts.length > 0 ? options.parts : Object.keys(PARTS).filter((name) => name !== "loop");
  for (const name of parts) await benchmark.attempt(() => PARTS[name]!(benchmark));
  if (benchmark.missed.length > 0) console.log(`\nMissed:\n${benchmark.missed.map((it) => `  ${it}`).join("\n")}`);
  return benchmark.missed.length === 0;
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "changeling-bench-")));
try {
  const options = parseOptions(process.argv.slice(2), Object.keys(PARTS));
  if (options) process.exitCode = (await measure(options, scratch)) ? 0 : 1;
  else console.log(USAGE);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
