import { setImmediate } from "node:timers/promises";

const EVERY_MS = 10;

let last = 0;

/**
 * While JavaScript computes, Node hears neither Ctrl-C nor its child processes. Long work awaits this between its steps,
 * which lets Node catch up every few milliseconds.
 */
export async function pause(): Promise<void> {
  if (performance.now() - last < EVERY_MS) return;
  await setImmediate();
  last = performance.now();
}
