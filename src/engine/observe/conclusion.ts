import { describeFailure, type Outcome } from "../workers/outcome.js";
import type { Call, Recording } from "./calls.js";
import {
  departuresIn,
  isUnsteady,
  sightingsIn,
  twinsOf,
  type Departure,
  type Sighting,
  type Twins,
} from "./compare.js";
import type { Plan } from "./plan.js";

/** Why a mutation has its verdict. */
export type Conclusion =
  /** No test reaches the change. `calls` are those of the subject that went another way. */
  | { readonly is: "unreached"; readonly calls: readonly Call[] }
  /**
   * Every call that reached the change came out the same. At `departures`, the changed code gave another value. If its
   * values are `unsteady`, they could not be compared whole.
   */
  | {
      readonly is: "same";
      readonly calls: readonly Call[];
      readonly departures: readonly Departure[];
      readonly unsteady: boolean;
    }
  /** The tests passed, although the mutation changed the outcome of a call. */
  | { readonly is: "unchecked"; readonly sightings: readonly Sighting[] }
  /** The change is in what a class body declares, and has no calls of its own. */
  | { readonly is: "declared" }
  | { readonly is: "killed"; readonly output: string; readonly sightings: readonly Sighting[] }
  /** The verdict says all that is known. */
  | { readonly is: "unrecorded"; readonly reason?: string };

/**
 * The original runs before and after the mutation. A value that differs between those two runs, such as the time, is
 * then not put down to the mutation. `outcome` is that of the mutation's run.
 */
export interface Comparison extends Readonly<Record<keyof Twins, Recording>> {
  readonly outcome: Outcome;
}

export function isCut({ before, after, again }: Comparison): boolean {
  return before.cut || after.cut || again.cut;
}

export function concludeKilled(comparison: Comparison, plan: Plan): Conclusion {
  const { outcome } = comparison;
  const sightings = sightingsIn(twinsOf(comparison, plan), plan);
  return { is: "killed", output: outcome.is === "passed" ? "" : describeFailure(outcome), sightings };
}

export function concludeAlive(comparison: Comparison, plan: Plan): Conclusion {
  const { before, after, again, outcome } = comparison;
  const passed = ({ before: { test } }: Twins): boolean =>
    test === null || ![before, after, again].some(({ failed }) => failed.has(test));
  const twins = twinsOf(comparison, plan).filter(passed);
  const sightings = sightingsIn(twins, plan);
  if (sightings.length > 0) return { is: "unchecked", sightings };
  if (outcome.is !== "passed") {
    const reason = `The tests do not pass on their own while calls are recorded:\n${describeFailure(outcome)}`;
    if (twins.length === 0 || outcome.is !== "failed") return { is: "unrecorded", reason };
  }

  const reaches = (call: Call): boolean => !plan.original.site || call.visits.length > 0;
  const reaching = twins.filter((each) => reaches(each.before));
  if (reaching.length > 0) {
    const [calls, departures] = [reaching.map((each) => each.before), departuresIn(reaching, plan)];
    return { is: "same", calls, departures, unsteady: reaching.some(isUnsteady) };
  }
  const calls = [...before.calls.values()];
  if (!calls.some(reaches) && !isCut(comparison)) return { is: "unreached", calls };
  return { is: "unrecorded", reason: "The mutation makes other calls than the original, so none could be compared." };
}
