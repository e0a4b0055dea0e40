import type { Report, ReportMutation } from "./document.js";

const counted = new WeakMap<Report, Map<string, number>>();

/** The two ends of an ID that can stand for it: `3fa9c`, then `15:3fa9c`. */
function endsOf({ id }: ReportMutation): string[] {
  const parts = id.split(":");
  return [1, 2].map((length) => parts.slice(-length).join(":"));
}

/**
 * The shortest end of an ID that no other mutation has, or else the whole ID quoted for a shell. The five digits are
 * not always enough, since the same change has the same digits in any subject.
 */
export function handleOf(report: Report, mutation: ReportMutation): string {
  if (!counted.has(report)) {
    const counts = new Map<string, number>();
    for (const { mutations } of report.subjects) {
      for (const end of mutations.flatMap(endsOf)) counts.set(end, (counts.get(end) ?? 0) + 1);
    }
    counted.set(report, counts);
  }
  const unique = endsOf(mutation).find((end) => counted.get(report)!.get(end) === 1);
  return unique ?? `'${mutation.id.replaceAll("'", "'\\''")}'`;
}
