import type { LoggedStep, RunState } from "../../engine/state.js";
import type { Call } from "./calls.js";
import type { Departure, Sighting } from "./compare.js";
import type { Plan } from "./plan.js";

/** Why a mutation has its verdict. */
export type Conclusion =
  /** No test reaches the change. `calls` are those of the subject that went another way. */
  | { readonly is: "unreached"; readonly calls: readonly Call[] }
  /** Every call that reached the change came out the same. At `departures`, the changed code gave another value. */
  | { readonly is: "same"; readonly calls: readonly Call[]; readonly departures: readonly Departure[] }
  /** The tests passed, although the mutation changed the outcome of a call. */
  | { readonly is: "unchecked"; readonly sightings: readonly Sighting[] }
  /** The change is in what a class body declares, and has no calls of its own. */
  | { readonly is: "declared" }
  | { readonly is: "killed"; readonly output: string; readonly sightings: readonly Sighting[] }
  /** The verdict says all that is known. */
  | { readonly is: "unrecorded"; readonly reason?: string };

export interface Explanation {
  /** The state of a run that judged only this mutation. */
  readonly state: RunState;
  readonly plan: Plan;
  /** How the verdict was reached. There is none if it needed no test, as for an ignored mutation. */
  readonly steps: readonly LoggedStep[];
  readonly conclusion: Conclusion;
  /** Whether some calls went unrecorded, as there were too many. */
  readonly cut: boolean;
}
