// npm run bench -- queue [UNITS]
//
// Makes the built command the coordinator of a generated project, whose batches twelve simulated workers answer at
// once. It prints the verdicts a second and the peak memory. A unit has 286 mutations, and the default is 1,750 units.
// It needs Linux and redis-server.
import { execa } from "execa";
import { Redis } from "ioredis";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { packaged } from "../../src/support/package.js";
import type { Report } from "../../src/report/document.js";
import { redisServer } from "../../test/support/redis.js";
import { cpuSeconds } from "../cpu.js";
import { generateProject } from "../large/project.js";
import { simulateWorker } from "./simulated-worker.js";

/** A unit has 286 mutations. */
const UNITS = Number(process.argv[2] ?? 1750);
/** Each costs this process what it would cost a machine, so with many more we would measure the simulation. */
const WORKERS = 12;
const RUN = "changeling:{bench}";

const cwd = mkdtempSync(join(tmpdir(), "changeling-bench-"));
generateProject(cwd, UNITS);
const server = await (await redisServer(cwd)).start();
const redis = new Redis(server.url);
const flags = ["--queue", server.url, "--run-id", "bench", "--report", "json:report.json"];
const began = performance.now();
const command = execa(
  process.execPath,
  ["--import", packaged("bench/scale/peak.js"), packaged("dist/src/cli/main.js"), ...flags],
  {
    cwd,
    reject: false,
    stdio: ["ignore", "ignore", "inherit", "pipe"],
  },
);

const info = async (name: string): Promise<number> =>
  Number(new RegExp(`^${name}:(.*)`, "m").exec(await redis.info())![1]);

/** Waits for a key of the run, and reads the clocks. */
async function once(isThere: () => Promise<number>): Promise<Record<"wall" | "coordinator" | "redis", number>> {
  let hasEnded = false;
  void command.then(() => (hasEnded = true));
  for (; !(await isThere()); await delay(20)) if (hasEnded) throw new Error("The coordinator ended early.");
  const [wall, coordinator] = [(performance.now() - began) / 1000, cpuSeconds(command.pid)];
  return { wall, coordinator, redis: (await info("used_cpu_user")) + (await info("used_cpu_sys")) };
}

try {
  const start = await once(() => redis.exists(`${RUN}:batches:wait`));
  const tests = Array.from({ length: UNITS * 10 }, (_, test) => ({
    id: `./spec/account_spec.rb[1:${test}]`,
    description: `Account does thing ${test}`,
    location: `./spec/account_spec.rb:${test}`,
  }));
  const stops = Array.from({ length: WORKERS }, (_, it) =>
    simulateWorker(server.url, "bench", `w${it}`, { seed: 1, tests }),
  );
  const end = await once(() => redis.hexists(`${RUN}:run`, "ended")).finally(() =>
    Promise.all(stops.map((stop) => stop())),
  );
  const { stdio } = await command;
  const reporting = (performance.now() - began) / 1000 - end.wall;

  const report = readFileSync(join(cwd, "report.json"));
  const { summary } = JSON.parse(`${report.toString("utf8", 0, report.indexOf("\n"))}]}`) as Report;
  const verdicts = summary.killed + summary.alive;
  if (verdicts !== summary.mutations) throw new Error(`${summary.mutations} mutations got ${verdicts} verdicts.`);
  const rate = (clock: keyof typeof start): string => (verdicts / (end[clock] - start[clock])).toFixed(0);
  console.log(`${verdicts} mutations, ${WORKERS} simulated workers`);
  console.log(`  making mutations  ${start.wall.toFixed(1)} s (CPU ${start.coordinator.toFixed(1)} s)`);
  console.log(`  through the queue ${(end.wall - start.wall).toFixed(1)} s, ${rate("wall")} a second (target: 5000)`);
  console.log(`  a second of CPU   ${rate("coordinator")} in the coordinator, ${rate("redis")} in Redis`);
  console.log(`  reports           ${reporting.toFixed(1)} s`);
  console.log(`  coordinator peak  ${(Number(stdio[3]) / 1024).toFixed(0)} MB (target: 1024)`);
  console.log(`  Redis peak        ${((await info("used_memory_peak")) / 2 ** 20).toFixed(0)} MB`);
} finally {
  command.kill("SIGKILL");
  redis.disconnect();
  await server.kill();
  rmSync(cwd, { recursive: true, force: true });
}
