import type { Place } from "../../../mutators/place.js";
import type { Node } from "../../ruby/nodes.js";
import type { Candidate } from "../candidates.js";
import type { Settled } from "../mutation.js";
import { convertsToOwnClass, takesEitherName } from "./conversions.js";
import { copiesForNothing, onlyAsksIfFound, swapsEqualValues, unpacksOneValue } from "./core.js";
import { checksNilTwice, guardsEmptyLoop, hasOneElement, hasTheKey } from "./guards.js";
import { matchesAtMostOnce, matchesTheSameTexts } from "./regexps.js";
import { assignsUnreadLocal, setsNewVariableToNil } from "./variables.js";

type Rule = readonly [test: (place: Place, after: Node | null) => boolean, reason: string];

const RULES: readonly Rule[] = [
  [assignsUnreadLocal, "nothing reads the local variable"],
  [setsNewVariableToNil, "an instance variable starts as nil"],
  [convertsToOwnClass, "the value has that class already"],
  [takesEitherName, "the method takes a name as a string or as a symbol"],
  [checksNilTwice, "the check that is left fails for nil and false too"],
  [guardsEmptyLoop, "a loop over an empty collection does nothing"],
  [hasOneElement, "the collection has exactly one element there"],
  [hasTheKey, "the hash has that key there"],
  [matchesAtMostOnce, "the pattern can match only once"],
  [matchesTheSameTexts, "both patterns match the same texts, and nothing reads the match"],
  [onlyAsksIfFound, "only whether it is found matters, and not where"],
  [copiesForNothing, "the next call makes a new object anyway"],
  [unpacksOneValue, "the format gives only one value"],
  [swapsEqualValues, "both variables get the same value"],
];

/** Says why a candidate behaves as the original does, if one of our rules shows that. */
export function provenEquivalent({ place, replacement }: Candidate): Settled | undefined {
  const [, reason] = RULES.find(([test]) => test(place, replacement)) ?? [];
  return reason ? { status: "equivalent", reason, edition: 2 } : undefined;
}
