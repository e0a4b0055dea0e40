import { observationOf } from "../../../engine/observe/observation.js";
import type { Gap } from "../../../report/document.js";
import { reportOf } from "../../../report/from-state.js";
import { sawOnlyPattern, textFor } from "../../../report/gaps/patterns.js";
import { evidence } from "../../../report/evidence.js";
import type { Palette } from "../../../report/palette.js";
import { inert, visible } from "../../../report/visible.js";
import { clip } from "../../../report/words.js";
import { isFinding } from "../../../engine/status.js";
import { codeOf } from "../../../engine/observe/plan.js";
import type { Explanation } from "../explanation.js";
import { renderExplanation } from "./render.js";

const MOST_CHANGES = 4;

/**
 * Explains the gap's clearest mutation that is still a finding. Each other one gets a line, under a sentence that it
 * shares with those that came out alike.
 */
export function renderGap(gap: Gap, explanations: readonly Explanation[], paint: Palette): string {
  const open = explanations.filter(({ state }) => isFinding(state.subjects[0]!.mutations[0]!.verdict.status));
  const clearest = open[0] ?? explanations[0]!;
  const groups = new Map<string, string[]>();
  for (const other of explanations.filter((it) => it !== clearest)) {
    const summary =
      summaryOf(other) === summaryOf(clearest) ? "It came out like the mutation in the diff." : summaryOf(other);
    groups.set(summary, [...(groups.get(summary) ?? []), changeOf(other)]);
  }
  const others = [...groups].flatMap(([summary, changes]) => [
    `  ${visible(summary)}`,
    ...changes.slice(0, MOST_CHANGES).map((change) => paint.dim(`    ${visible(change)}`)),
    ...(changes.length > MOST_CHANGES ? [paint.dim(`    and ${changes.length - MOST_CHANGES} more`)] : []),
  ]);
  const standing = `Mutations that still live: ${open.length} of ${explanations.length}.`;
  const rest = `\nThe gap's other ${explanations.length > 2 ? "mutations" : "mutation"}:\n${others.join("\n")}\n`;
  return [
    inert(`${paint.bold(visible(gap.id))}\n${standing}\n\n`),
    renderExplanation(clearest, paint, { steps: false }),
    inert(others.length > 0 ? rest : ""),
  ].join("");
}

/** `3fa9c  line 16: @pages << page → @pages` */
function changeOf({ state, plan }: Explanation): string {
  const { hash, line, operator } = state.subjects[0]!.mutations[0]!.mutation;
  const change = plan?.path.at(-1);
  const sides = change && [change.before, change.after].map((node) => (node ? clip(codeOf(plan!, node), 40) : ""));
  return `${hash.slice(0, 5)}  line ${line}: ${sides?.[0] ? `${sides[0]} → ${sides[1] || "(removed)"}` : operator}`;
}

function summaryOf(explanation: Explanation): string {
  const { state, plan, conclusion } = explanation;
  if (conclusion.is === "unreached" && !explanation.equivalence) return "No test reaches it.";
  const seen = plan ? observationOf({ ...explanation, plan }) : undefined;
  if (seen?.is === "probably-equivalent") return `It looks unkillable. ${seen.reason}`;
  if (seen?.is === "same") return `Every call gave the same result.${seen.input ? ` It needs ${seen.input}.` : ""}`;
  const { operator } = state.subjects[0]!.mutations[0]!.mutation;
  if (sawOnlyPattern(operator, seen)) return `The tests pass with either pattern. It needs ${textFor(operator)}.`;
  if (seen) {
    const where = seen.variable ?? (seen.on === "yields" ? "its block" : `the ${seen.on}`);
    return `A test saw ${seen.mutated} in place of ${seen.original} in ${where}, and passed anyway.`;
  }
  const report = reportOf(state);
  return evidence(report, { subject: report.subjects[0]!, mutation: report.subjects[0]!.mutations[0]! });
}
