// A mutation is probably equivalent if its recording fits one of these rules. That the calls came out the same is never
// enough: so they do at an untested boundary. Each rule also needs a reason to think that no other input would differ.
import type { Subject } from "../../../subjects/subject.js";
import type { Conclusion } from "../conclusion.js";
import type { Plan } from "../plan.js";
import { resultIsDiscarded } from "./callers.js";
import type { Rule } from "./case.js";
import { conversionIsRepeated, normalizationIsRepeated } from "./conversions.js";
import { guardOnlySavesWork } from "./guards.js";
import { sameElementOfTuple } from "./tuples.js";
import { variableIsUnset } from "./variables.js";

const RULES: readonly Rule[] = [
  guardOnlySavesWork,
  conversionIsRepeated,
  normalizationIsRepeated,
  sameElementOfTuple,
  variableIsUnset,
  resultIsDiscarded,
];

/** Returns one sentence on why no test is likely to kill the mutation, or undefined. */
export function equivalenceOf(subject: Subject, plan: Plan, conclusion: Conclusion): string | undefined {
  if (conclusion.is !== "same" && conclusion.is !== "unchecked") return undefined;
  return RULES.reduce<string | undefined>((reason, rule) => reason ?? rule({ subject, plan, conclusion }), undefined);
}
