// One finding is usually enough to show that a method needs another test. So `--operators core` keeps the few mutations
// of each subject that are the most likely to live. A fixed list of operators does worse with as many mutations: it
// spends most of them on long methods, and leaves many short ones with none. docs/measurements.md says how much it finds.
//
// The numbers in this file were chosen on money, mustache, pundit and test/projects/rails. The weights are fitted to
// gems alone, so the operators for Rails have none.
import type { SubjectKind } from "../subjects/subject.js";
import { CORE_WEIGHTS } from "./core-weights.js";
import type { Mutation } from "./mutation.js";

/** How many times as often as the average a mutation lived, by its operator and by its size class. */
export type CoreWeights = typeof CORE_WEIGHTS;

export type Rankable = Pick<Mutation, "operator" | "line" | "hash" | "edits">;

/** A mutation of a constant or a macro usually costs a boot, so those subjects keep fewer. */
const KEPT: Record<SubjectKind, number> = { method: 6, constant: 1, macro: 1, block: 3, template: 6 };

/** Mutations of one line, or of one operator, tend to die by the same test. So each choice lowers its like by these. */
const AFTER_SAME = { line: 0.6, operator: 0.8 };

/** A change is in the first class if it shortens the code by fewer than 3 bytes, in the second if by fewer than 9, … */
const SIZE_LIMITS = [3, 9, 27, 81, Infinity];
export const SIZE_CLASSES = SIZE_LIMITS.length;

export function sizeClassOf({ edits }: Rankable): number {
  const removed = edits.reduce((sum, { start, end, bytes }) => sum + end - start - bytes.length, 0);
  return SIZE_LIMITS.findIndex((limit) => removed < limit);
}

/** The core of a subject's mutations, in their order. An operator with no weight, such as a plugin's, is average. */
export function coreOf<T extends Rankable>(mutations: readonly T[], kind: SubjectKind, weights = CORE_WEIGHTS): T[] {
  const left = new Map<T, number>();
  for (const mutation of mutations) {
    left.set(mutation, (weights.operators[mutation.operator] ?? 1) * weights.sizes[sizeClassOf(mutation)]!);
  }
  for (let kept = 0; kept < KEPT[kind] && left.size > 0; kept++) {
    const [best] = [...left].reduce((a, b) => (b[1] > a[1] || (b[1] === a[1] && b[0].hash < a[0].hash) ? b : a));
    left.delete(best);
    for (const [other, weight] of left) {
      const byLine = other.line === best.line ? AFTER_SAME.line : 1;
      left.set(other, weight * byLine * (other.operator === best.operator ? AFTER_SAME.operator : 1));
    }
  }
  return mutations.filter((mutation) => !left.has(mutation));
}
