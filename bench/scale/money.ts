// npm run bench -- shards [EXPRESSION…]
//
// Judges the money gem in a single run, in three shards, and on a queue with two workers. It prints their times, and
// checks that all three kill the same mutations. It needs Linux and redis-server.
import { execa } from "execa";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packaged } from "../../src/support/package.js";
import type { Report } from "../../src/report/document.js";
import { isFinding, isKill } from "../../src/engine/status.js";
import { redisServer } from "../../test/support/redis.js";
import { cpuSeconds } from "../cpu.js";
import { MONEY } from "../speed/gems.js";
import { copyGem, installDependencies } from "../speed/install.js";

const SHARDS = [1, 2, 3];
const expressions = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "changeling-bench-"));

interface Measured {
  readonly stdout: string;
  readonly wall: number;
  readonly cpu: number;
}

/** Each command has a checkout of its own, and so a cold cache. */
async function changeling(name: string, args: readonly string[]): Promise<Measured> {
  const cwd = join(scratch, name);
  cpSync(join(scratch, "money"), cwd, { recursive: true });
  const command = execa(process.execPath, [packaged("dist/src/cli/main.js"), ...args], {
    cwd,
    reject: false,
    maxBuffer: 2 ** 30,
  });
  // The time of a process that is killed with its parent is never added to ours.
  let cpu = 0;
  const timer = setInterval(() => (cpu = Math.max(cpu, cpuSeconds(command.pid))), 250);
  const { stdout, stderr, exitCode, durationMs } = await command.finally(() => clearInterval(timer));
  if (exitCode !== 0 && exitCode !== 1) throw new Error(`${name} exited with ${exitCode}:\n${stderr}`);
  console.log(`${name.padEnd(12)} ${(durationMs / 1000).toFixed(1)} s (CPU ${cpu.toFixed(1)} s)`);
  return { stdout, wall: durationMs / 1000, cpu };
}

function outcomes({ stdout }: Measured): Map<string, string> {
  const mutations = (JSON.parse(stdout) as Report).subjects.flatMap((subject) => subject.mutations);
  return new Map(
    mutations.map(({ id, status }) => [id, isKill(status) ? "killed" : isFinding(status) ? "alive" : status]),
  );
}

function compare(single: Measured, other: Measured): void {
  const [ours, theirs] = [outcomes(single), outcomes(other)];
  const odd = [...new Set([...ours.keys(), ...theirs.keys()])].filter((id) => ours.get(id) !== theirs.get(id));
  const { killed, alive } = (JSON.parse(other.stdout) as Report).summary;
  console.log(`  ${killed} killed, ${alive} alive, ${odd.length} unlike the single run`);
  for (const id of odd) console.log(`  ${id}: ${ours.get(id)} there, ${theirs.get(id)} here`);
  if (odd.length > 0) process.exitCode = 1;
}

async function sharded(): Promise<Measured> {
  const file = (index: number): string => join(scratch, `${index}.json`);
  const shards: Measured[] = [];
  for (const index of SHARDS) {
    const flags = ["-j", "2", "--shard", `${index}/${SHARDS.length}`, "--report", `json:${file(index)}`];
    shards.push(await changeling(`shard-${index}`, [...flags, ...expressions]));
  }
  const skew = (clock: "wall" | "cpu"): string => {
    const times = shards.map((shard) => shard[clock]);
    return ((Math.max(...times) * times.length) / times.reduce((sum, time) => sum + time)).toFixed(2);
  };
  console.log(`  the slowest takes ${skew("wall")} times the mean (target: 1.3), and ${skew("cpu")} times in CPU`);
  return changeling("merge", ["merge", ...SHARDS.map(file), "--report", "json"]);
}

async function queued(): Promise<Measured> {
  const redis = await (await redisServer(scratch)).start();
  const flags = ["--queue", redis.url, "--run-id", "bench", "-j", "1"];
  const coordinator = changeling("coordinator", [...flags, "--report", "json", ...expressions]);
  const workers = [1, 2].map((number) => changeling(`worker-${number}`, ["work", ...flags]));
  await Promise.all([coordinator, ...workers]).finally(() => redis.kill());
  return coordinator;
}

try {
  installDependencies([MONEY]);
  copyGem(MONEY, join(scratch, "money"));
  const single = await changeling("single", ["-j", "2", "--report", "json", ...expressions]);
  compare(single, await sharded());
  compare(single, await queued());
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
