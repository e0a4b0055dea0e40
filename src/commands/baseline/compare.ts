import type { Config } from "../../config/config.js";
import { isFinding, isKill, type Status } from "../../engine/status.js";
import { conclude } from "../../report/conclude.js";
import type { Report, StaleEntry } from "../../report/document.js";
import { keyOf, type Baseline } from "./baseline.js";

/** The report with its known findings marked, the baseline's stale entries listed, and the gate applied anew. */
export async function withBaseline(report: Report, baseline: Baseline, config: Config): Promise<Report> {
  const { entries } = baseline;
  if (entries.length === 0) return report;

  // Identical subjects, such as two equal macro calls, share an entry. So one entry can have several statuses.
  const seen = new Map<string, Status[]>();
  for (const subject of report.subjects) {
    for (const mutation of subject.mutations) {
      if (!baseline.entryFor(subject, mutation)) continue;
      const key = keyOf(subject, mutation);
      seen.set(key, [...(seen.get(key) ?? []), mutation.status]);
    }
  }
  const missing = entries.filter((entry) => !seen.has(keyOf(entry, entry)));
  const { goneAmong } = await import("./gone.js");
  const gone = new Set(await goneAmong(missing, report, config));
  const staleEntries = entries.flatMap((entry): StaleEntry[] => {
    const why = gone.has(entry) ? "gone" : whyStale(seen.get(keyOf(entry, entry)));
    const { expression, hash, change } = entry;
    return why ? [{ expression, hash, ...(change && { change }), why }] : [];
  });
  return markKnown({ ...report, staleEntries }, baseline);
}

/** The report with the findings of the baseline marked as known, and no others. */
export function markKnown(report: Report, baseline: Baseline): Report {
  const subjects = report.subjects.map((subject) => ({
    ...subject,
    mutations: subject.mutations.map((mutation) => {
      const entry = isFinding(mutation.status) ? baseline.entryFor(subject, mutation) : undefined;
      if (!entry && !mutation.known) return mutation;
      return { ...mutation, known: entry && (entry.reason ? { reason: entry.reason } : {}) };
    }),
  }));
  return conclude({ ...report, subjects }, report.summary.seconds);
}

function whyStale(statuses: readonly Status[] | undefined): StaleEntry["why"] | null {
  if (!statuses?.every((status) => isKill(status) || status === "ignored" || status === "equivalent")) return null;
  return statuses.some(isKill) ? "killed" : "gone";
}
