import type { MutatorSet } from "../../mutators/mutator.js";
import type { Macro } from "../subjects/subject.js";

/** The default export of a plugin's module. */
export interface Plugin extends Partial<MutatorSet> {
  readonly macros?: readonly Macro[];
}
