import { readFileSync, writeFileSync } from "node:fs";

/** Replaces text in a file. An edit that changes nothing is an error, because the figures would then mislead. */
export function edit(path: string, pattern: string | RegExp, replacement: string): void {
  const before = readFileSync(path, "utf8");
  const after = before.replace(pattern, replacement);
  if (after === before) throw new Error(`${path} does not hold ${String(pattern)}. Fetch the gem again.`);
  writeFileSync(path, after);
}
