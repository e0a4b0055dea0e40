// An entry lists the methods that ran with its mutation as one string of their keys. Undefined means that we do not
// know them all.
import type { TestIndex } from "../status.js";
import type { Coverage } from "../survey/coverage.js";
import type { ProbedMethod } from "./project.js";

export function joinHits(
  methods: readonly ProbedMethod[] | undefined,
  earlier: string | undefined,
): string | undefined {
  const keys = methods?.map(({ outline }) => outline.key).filter((key) => !earlier?.includes(key));
  return keys && earlier?.concat(...keys);
}

/**
 * A mutation may send its killer into `def self.rate = @rate ||= compute`, where it never goes otherwise. In a batch,
 * that memo may be full already, and then no probe shows that the kill depends on `compute`.
 */
export function hitsOfKill(
  methods: readonly ProbedMethod[] | undefined,
  killer: TestIndex | null | undefined,
  coverage: Coverage,
): string | undefined {
  const isUnusualMemo = ({ outline, inside }: ProbedMethod): boolean =>
    outline.writesSharedState && !coverage.testsAt(inside.slice(0, 1)).includes(killer ?? -1);
  return methods?.some(isUnusualMemo) ? undefined : joinHits(methods, "");
}
