import type { Config } from "../../config/config.js";
import type { Limits } from "../workers/protocol.js";
import type { Pass } from "./pass.js";

// Each test has its own limit, so a mutation that only makes the tests slower is not taken for one that never ends.
const FACTOR = 10;
const CPU_MS = 1000;
/** Waiting gets more time than computing: a server that a test waits for may be slowed by a busy machine. */
const IDLE_MS = 4000;
const MEMORY_MB = 1024;

export function limitsFrom(config: Config, forward: Pass, reversed: Pass | null): Limits {
  const memory = Math.ceil(config.memory ?? MEMORY_MB + (2 * forward.end!.peakBytes) / 2 ** 20);
  // The first test in a fork may have to load code that an earlier test loaded for it in the survey. We estimate that
  // time as the largest difference between a test's times in the two passes.
  let warmUp = 0;
  for (const [test, seconds] of forward.seconds) {
    warmUp = Math.max(warmUp, Math.abs(seconds - (reversed?.seconds.get(test) ?? 0)));
  }
  const extra = toMs(2 * warmUp);
  const total = config.timeout === null ? {} : { total: toMs(config.timeout) };
  return { factor: FACTOR, cpu: CPU_MS + extra, idle: IDLE_MS + extra, memory, ...total };
}

export function toMs(seconds: number): number {
  return Math.ceil(seconds * 1000);
}
