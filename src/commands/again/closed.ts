import { isFinding } from "../../engine/status.js";
import type { Report } from "../../report/document.js";
import { handleOf } from "../../report/handle.js";
import { count } from "../../report/words.js";

const MOST_NAMED = 20;

/**
 * Says which gaps of the run `before` are closed by the verdicts of `judged`, and which are still open. A gap's name is
 * that of its clearest mutation, so what is left of a gap may go by another name.
 */
export function closedLines(before: Report, judged: Report): string[] {
  const judgedBy = new Map(
    judged.subjects.flatMap(({ expression, mutations }) => mutations.map((it) => [expression + it.hash, it])),
  );
  const byId = new Map(before.subjects.flatMap(({ mutations }) => mutations.map((it) => [it.id, it])));
  const [closed, open]: [string[], string[]] = [[], []];
  for (const gap of before.gaps) {
    const mutations = gap.mutations.map((id) => byId.get(id)!);
    const now = mutations.flatMap(({ hash }) => judgedBy.get(gap.expression + hash) ?? []);
    if (now.length < mutations.length || now.some(({ status }) => status === "pending" || status === "unjudged"))
      continue;
    const left = now.filter(({ status }) => isFinding(status));
    const name = `gap:${handleOf(before, mutations[0]!)}`;
    const newName = left[0] && left[0] !== now[0] ? `, now gap:${handleOf(judged, left[0])}` : "";
    if (left.length === 0) closed.push(name);
    else open.push(`${name} (${left.length} of ${count(now.length, "finding")}${newName})`);
  }
  const line = (title: string, names: readonly string[]): string[] => {
    const more = names.length > MOST_NAMED ? `, and ${names.length - MOST_NAMED} more` : "";
    return names.length > 0 ? [`${title}: ${names.slice(0, MOST_NAMED).join(", ")}${more}.`] : [];
  };
  return [...line("Closed", closed), ...line("Still open", open)];
}
