import { isFinding, isKill, type Status } from "../engine/status.js";
import type { ReportMutation, Tally } from "./document.js";

type Mutated = { readonly mutations: readonly ReportMutation[] };

export function noStatuses(): Record<Status, number> {
  const judged = { killed: 0, timeout: 0, crashed: 0, alive: 0, uncovered: 0 };
  return { ...judged, equivalent: 0, ignored: 0, unjudged: 0, pending: 0 };
}

export function tally(subjects: readonly Mutated[]): Tally {
  const statuses = noStatuses();
  const counts = { mutations: 0, killed: 0, alive: 0, known: 0, cached: 0 };
  for (const { mutations } of subjects) {
    for (const { status, known, cached } of mutations) {
      statuses[status]++;
      counts.mutations++;
      if (isKill(status)) counts.killed++;
      if (isFinding(status)) counts.alive++;
      if (known) counts.known++;
      if (cached) counts.cached++;
    }
  }
  return { ...counts, score: scoreOf(counts.killed, counts.alive), statuses };
}

/** A percentage with two decimals. It never rounds up to 100. */
export function scoreOf(killed: number, alive: number): number | null {
  if (killed + alive === 0) return null;
  return Math.min(Math.round((10_000 * killed) / (killed + alive)) / 100, alive > 0 ? 99.99 : 100);
}

/** A finding that the baseline does not list. */
export function isNew({ status, known }: ReportMutation): boolean {
  return isFinding(status) && !known;
}

export function roundSeconds(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}
