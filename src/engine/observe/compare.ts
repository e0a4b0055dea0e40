import { is } from "../../ruby/tree.js";
import type { Call, Recording, Variables, Visit } from "./calls.js";
import type { Plan } from "./plan.js";
import { isTruthy, steadyDifference, type Difference, type Packed } from "./values.js";

/** The same call in three runs: the original, the mutation, and the original again. */
export interface Twins {
  readonly before: Call;
  readonly after: Call;
  readonly again: Call;
}

/** How the mutation changed the outcome of a call, from the strongest evidence to the weakest. */
export type Effect =
  /** One returned where the other raised. */
  | { readonly on: "ending" }
  | { readonly on: "result" | "raised"; readonly difference: Difference }
  /** `difference` is null if it yielded more or fewer values. */
  | { readonly on: "yields"; readonly difference: Difference | null }
  | { readonly on: "state"; readonly variable: string; readonly difference: Difference }
  | { readonly on: "output"; readonly difference: Difference }
  /** One gave a copy where the other gave the object itself. */
  | { readonly on: "identity" };

/** A call whose outcome the mutation changed. */
export interface Sighting extends Twins {
  readonly effect: Effect;
}

const WEIGHTS: Record<Effect["on"], number> = {
  ending: 0,
  result: 1,
  raised: 1,
  yields: 2,
  output: 2,
  state: 3,
  identity: 4,
};

export function twinsOf({ before, after, again }: Record<keyof Twins, Recording>, { path }: Plan): Twins[] {
  const changesParameters = path.some((step) => is(step.before, "args"));
  return [...before.calls].flatMap(([key, call]) => {
    const twins = { before: call, after: after.calls.get(key)!, again: again.calls.get(key)! };
    if (!twins.after || !twins.again) return [];
    // A call that got other inputs is not the same call, so we skip it. If it is nested, the outer call shows the effect.
    // If a test gave it other arguments, that test may have shuffled them.
    const isInput = ({ variable }: { variable: string }): boolean =>
      call.place.includes(".") || (!changesParameters && !/^(self$|[@$])/.test(variable));
    return changedVariables(twins, "before").some(isInput) ? [] : [twins];
  });
}

/** The strongest sighting of each test, sorted with the strongest first. */
export function sightingsIn(all: readonly Twins[], plan: Plan): Sighting[] {
  const weights = plan.assigns ? { ...WEIGHTS, result: 3.5 } : WEIGHTS;
  const weigh = ({ effect, before }: Sighting): number =>
    ("difference" in effect && effect.difference?.onlyFrozen ? 5 : weights[effect.on]) * 1000 +
    (before.test === null ? 200 : before.callers.length);
  const best = new Map<Call["test"], Sighting>();
  for (const twins of all) {
    for (const effect of effectsOn(twins, plan)) {
      const [sighting, known] = [{ ...twins, effect }, best.get(twins.before.test)];
      if (!known || weigh(sighting) < weigh(known)) best.set(twins.before.test, sighting);
    }
  }
  return [...best.values()].sort((a, b) => weigh(a) - weigh(b));
}

function* effectsOn(twins: Twins, { resultMatters, splats }: Plan): Generator<Effect> {
  const { before, after, again } = twins;
  const differsIn = (read: (call: Call) => unknown): boolean =>
    read(before) === read(again) && read(before) !== read(after);
  if (differsIn((call) => (call.raised ? "raised" : call.result ? "result" : "jump"))) yield { on: "ending" };
  for (const on of resultMatters ? (["result", "raised"] as const) : (["raised"] as const)) {
    const difference = differenceOf(before[on], after[on], again[on]);
    if (difference) yield { on, difference };
  }
  if (differsIn((call) => call.yields.length)) yield { on: "yields", difference: null };
  for (const [at, value] of before.yields.entries()) {
    const difference = differenceOf(value, after.yields[at], again.yields[at]);
    if (difference) yield { on: "yields", difference };
  }
  const printed = differenceOf(before.printed, after.printed, again.printed);
  if (printed) yield { on: "output", difference: printed };
  // A variable may already differ when the call starts, as with a mutated default. The call did not cause that.
  const differedBefore = new Set(changedVariables(twins, "before").map(({ variable }) => variable));
  for (const change of changedVariables(twins, "after")) {
    // The array of `*args` belongs to the call, so a caller can see only a change inside one of its elements.
    const isOwn = splats.includes(change.variable) && change.difference.path.length <= 1;
    if (!differedBefore.has(change.variable) && !isOwn) yield { on: "state", ...change };
  }
  if (resultMatters && before.result && after.result && differsIn((call) => call.identity)) yield { on: "identity" };
}

function changedVariables(twins: Twins, moment: "before" | "after"): { variable: string; difference: Difference }[] {
  const valueIn = (variables: Variables, name: string): Packed | undefined =>
    variables.find(([own]) => own === name)?.[1];
  return twins.before[moment].flatMap(([variable, value]) => {
    const difference = differenceOf(
      value,
      valueIn(twins.after[moment], variable),
      valueIn(twins.again[moment], variable),
    );
    return difference ? [{ variable, difference }] : [];
  });
}

/** One evaluation in which the changed code itself gave a different value. */
export interface Departure {
  readonly call: Call;
  readonly before: Visit;
  readonly after: Visit;
  /** Null if only one of them came to a value. */
  readonly difference: Difference | null;
}

/** The first departure in each call. */
export function departuresIn(all: readonly Twins[], { isCondition }: Plan): Departure[] {
  return all.flatMap(({ before: call, after: changed, again }) => {
    for (const [at, before] of call.visits.entries()) {
      const after = changed.visits[at];
      if (!after) break;
      if (isCondition && before.value && after.value && isTruthy(before.value) === isTruthy(after.value)) continue;
      const difference = differenceOf(before.value, after.value, again.visits[at]?.value);
      if (difference || !before.value !== !after.value) return [{ call, before, after, difference }];
    }
    return [];
  });
}

/** Whether the changed code gave other values in the two runs of the original, as `Time.now` does. */
export function isUnsteady({ before, again }: Twins): boolean {
  return before.visits.some(({ value }, at) => {
    const repeated = again.visits[at]?.value;
    return value && repeated && Buffer.compare(value, repeated) !== 0;
  });
}

function differenceOf(before?: Packed, after?: Packed, again?: Packed): Difference | null {
  return before && after && again ? steadyDifference(before, after, again) : null;
}
