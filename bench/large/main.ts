// npm run bench -- large [UNITS]
//
// Measures the time and memory of each step of a run, on a generated gem of 100,000 lines and 10,000 tests, and on one
// a tenth of its size. UNITS sets another size. Each run has two jobs, and stops after 800 verdicts.
import { buildSync } from "esbuild";
import { execa } from "execa";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packaged } from "../../src/support/package.js";
import { generateProject } from "./project.js";

const JOBS = 2;
const VERDICTS = 800;

type Clock = "wall" | "cpu" | "node";

interface Measured {
  readonly marks: Record<string, Record<Clock, number>>;
  readonly mutations: number;
  readonly tests: number;
  readonly megabytes: number;
  readonly verdicts: readonly { kind: string; status: string; confirmed?: boolean; seconds: number }[];
}

const STEPS = [
  ["making mutations", "", "prepared"],
  ["placing probes", "prepared", "boot"],
  ["boot", "boot", "survey"],
  ["survey", "survey", "judge"],
  ["to the first verdict", "judge", "first"],
  [`to verdict ${VERDICTS}`, "first", "last"],
  ["reports", "last", "reported"],
] as const;

// The program is bundled beforehand, since a TypeScript loader would add to the memory that it measures.
const PROGRAM = packaged("tmp/bench-large/measure.js");
const entryPoints = [packaged("bench/large/measure.js")];
buildSync({ entryPoints, outfile: PROGRAM, bundle: true, packages: "external", platform: "node", format: "esm" });

async function measure(units: number): Promise<Measured> {
  const cwd = mkdtempSync(join(tmpdir(), "changeling-bench-"));
  try {
    generateProject(cwd, units);
    const args = [PROGRAM, `${JOBS}`, `${VERDICTS}`];
    await execa(process.execPath, args, { cwd, stdout: "ignore" });
    const measured = JSON.parse(readFileSync(join(cwd, "measured.json"), "utf8")) as Measured;
    show(units, measured);
    return measured;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function between({ marks }: Measured, from: string, to: string, clock: Clock): number {
  return marks[to]![clock] - (marks[from]?.[clock] ?? 0);
}

function show(units: number, measured: Measured): void {
  const { tests, mutations, megabytes, verdicts } = measured;
  console.log(
    `\n${units * 100} lines, ${tests} tests, ${mutations} mutations. Node's peak: ${megabytes.toFixed(0)} MB`,
  );
  for (const [name, from, to] of STEPS) {
    const [wall, cpu, node] = (["wall", "cpu", "node"] as const).map((it) =>
      between(measured, from, to, it).toFixed(1),
    );
    console.log(`  ${name.padEnd(30)} ${wall} s (CPU ${cpu} s, of which Node ${node} s)`);
  }
  const sortOf = ({ kind, status, confirmed }: Measured["verdicts"][number]): string =>
    `${kind}, ${status}${confirmed ? " by the suite" : ""}`;
  for (const sort of [...new Set(verdicts.map(sortOf))].sort()) {
    const own = verdicts.filter((verdict) => sortOf(verdict) === sort);
    const mean = (1000 * own.reduce((sum, { seconds }) => sum + seconds, 0)) / own.length;
    console.log(`  ${sort.padEnd(30)} ${own.length} × ${mean.toFixed(0)} ms of a job`);
  }
}

const units = Number(process.argv[2] ?? 1000);
const [small, large] = [await measure(units / 10), await measure(units)];
const cost = (it: Measured, clock: Clock): number => (1000 * between(it, "judge", "last", clock)) / VERDICTS;
const costs = (clock: Clock): string => {
  const [tenth, whole] = [cost(small, clock), cost(large, clock)];
  return `${whole.toFixed(1)} ms against ${tenth.toFixed(1)} ms, ${(whole / tenth).toFixed(2)} times`;
};
console.log(`\nfirst verdict       ${between(large, "judge", "first", "wall").toFixed(1)} s (target: 10)`);
console.log(`Node's peak         ${large.megabytes.toFixed(0)} MB (target: 1024)`);
const ofMethods = ({ verdicts }: Measured): number => {
  const own = verdicts.filter(({ kind }) => kind === "method");
  return own.reduce((sum, { seconds }) => sum + seconds, 0) / own.length;
};
console.log(`cost of a mutation  ${costs("wall")} (target: 2). CPU: ${costs("cpu")}`);
console.log(`  of methods alone  ${(ofMethods(large) / ofMethods(small)).toFixed(2)} times`);
