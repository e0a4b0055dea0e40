// Measures Changeling and the plain loop side by side: `npm run bench [-- money addressable rails]`.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { changeling, JOBS, plain, plainLoop, type Measured } from "./measure.js";
import { measurePeers } from "./peers.js";
import { PROJECTS, type Project } from "./projects.js";

const SAMPLE = 40;

async function measure(project: Project, scratch: string, withPeers: boolean): Promise<void> {
  const folders = Array.from({ length: JOBS }, (_, index) => join(scratch, `${project.name}-${index}`));
  for (const folder of folders) {
    project.make(folder);
    if (!(await plain(folder, project.plain))) throw new Error(`The tests of ${project.name} fail unmutated.`);
  }
  const cold = await changeling(folders[0]!, project.expressions);
  const rate = cold.ran.length / cold.seconds;
  const { killed, alive, score } = cold.report.summary;
  console.log(`\n${project.name}: ${killed} killed, ${alive} alive, score ${score}`);
  console.log(`  changeling  ${rate.toFixed(1)}/s (${cold.ran.length} ran in ${cold.seconds.toFixed(1)} s)`);
  console.log(`  time        ${split(cold)}`);
  if (project.name === "money") await measureCache(folders[0]!, cold);
  const loop = await plainLoop(folders, project.plain, cold.ran, SAMPLE);
  console.log(`  plain loop  ${loop.toFixed(2)}/s`);
  console.log(`  ratio       ${(rate / loop).toFixed(1)} (target: ${project.target})`);
  if (project.name === "money" && withPeers) await measurePeers(folders[1]!, rate);
}

function split({ report, seconds }: Measured): string {
  const shares = Object.entries(report.timings).map(([name, time]) => [name, time / (JOBS * seconds)] as const);
  const rest = shares.reduce((left, [, share]) => left - share, 1);
  return [...shares, ["Node", rest] as const].map(([name, share]) => `${name} ${Math.round(share * 100)}%`).join(", ");
}

async function measureCache(folder: string, cold: Measured): Promise<void> {
  const show = (name: string, { seconds, ran }: Measured): void => {
    const anew = ran.filter(({ cached }) => !cached).length;
    console.log(
      `  ${name.padEnd(11)} ${seconds.toFixed(1)} s, 1/${(cold.seconds / seconds).toFixed(1)} of cold, ${anew} judged`,
    );
  };
  show("unchanged", await changeling(folder, []));
  const path = join(folder, "lib/money/money/arithmetic.rb");
  const original = readFileSync(path, "utf8");
  writeFileSync(path, original.replace("fractional.abs,", "fractional.abs + 0,"));
  show("one edit", await changeling(folder, []));
  writeFileSync(path, original);
}

const args = process.argv.slice(2);
const named = PROJECTS.filter(({ name }) => args.includes(name));
const scratch = mkdtempSync(join(tmpdir(), "changeling-bench-"));
try {
  for (const project of named.length > 0 ? named : PROJECTS)
    await measure(project, scratch, !args.includes("--no-peers"));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
