import { describeOperator } from "../mutations/operators.js";
import { diffLines, diffOf } from "./diff.js";
import type { Placed, Report } from "./document.js";
import { evidence } from "./evidence.js";
import { visible } from "./visible.js";

/** What a mutation says about the tests, in a sentence or two. For an alive one, that leads to the missing test. */
export function advice(report: Report, placed: Placed): string {
  const { status, operator } = placed.mutation;
  const why = evidence(report, placed);
  return visible(status === "alive" ? `${describeOperator(operator)} ${why}` : why);
}

export function visibleDiff(report: Report, placed: Placed): string[] {
  return diffLines(diffOf(report, placed)).map(visible);
}
