import { resolve } from "node:path";
import type { Config } from "../../config/config.js";
import type { Times } from "./deal.js";
import { isFinding, isKill } from "../../engine/status.js";

/** The times in the report that `--balance` names. The time of a cached verdict says nothing, so it is left out. */
export async function timesOf({ root, balance }: Config): Promise<Times | undefined> {
  if (!balance) return undefined;
  const { readReport } = await import("../../report/read.js");
  const times = new Map<string, Map<string, number>>();
  for (const { expression, mutations } of readReport(resolve(root, balance)).subjects) {
    const own = times.get(expression) ?? new Map<string, number>();
    for (const { hash, status, cached, seconds } of mutations) {
      if (!cached && (isKill(status) || isFinding(status))) own.set(hash, seconds);
    }
    times.set(expression, own);
  }
  return times;
}
