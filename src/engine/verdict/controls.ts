// This part of the policy runs tests with no mutation, and decides what it means if they fail. A neutral inserts the
// unchanged source, to check the insertion. A control inserts nothing, to check the tests.
import type { Insertion } from "../planning/plan.js";
import type { TestIndex } from "../status.js";
import { kindAfter, kindFrom, RUNS_TO_DIAGNOSE, type Unreliability } from "../survey/reliability.js";
import { failed, failedTest, fork, forksOf, upToFailure } from "./steps.js";
import type { Facts, Fork, ForkSpec, Step } from "./steps.js";

/**
 * A mutation can be retried this many times. The other steps that start it again need no limit, as each uses up
 * something finite: it rules out an insertion or a shortcut, or marks a test as unreliable.
 */
export const MOST_RETRIES = 25;

const RETRY: Step = { rule: "retry", do: "retry" };

/**
 * Finds out whether the unchanged subject passes these tests, or the whole suite, under an insertion. It is called only
 * until that is known.
 */
export function checkNeutral(facts: Facts, insertion: Insertion, tests: readonly TestIndex[] | undefined): Step {
  const check = tests ? "neutral" : "suite-neutral";
  const spec: ForkSpec = { rule: check, code: "neutral", insertion, tests };
  const [neutral] = forksOf(facts, spec);
  if (!neutral) return fork(spec);

  const reject: Step = { rule: "insertion-fails", do: "reject", insertion, check };
  if (neutral.result.is === "notInserted" || facts.retries >= MOST_RETRIES) return reject;
  const doubt = checkUnmutated(facts, tests && upToFailure(tests, neutral));
  if (doubt) return doubt;
  // The tests pass with nothing inserted, so the insertion seems to be at fault. We run the neutral twice more with no
  // other fork beside it, and reject the insertion if it fails at the same test both times.
  const alone: ForkSpec = { ...spec, rule: "neutral-alone", alone: true };
  const again = forksOf(facts, alone);
  if (again.some((it) => failedTest(it) !== failedTest(neutral) || !failed(it))) return diagnose(facts, neutral);
  return again.length < 2 ? fork(alone) : reject;
}

/**
 * Returns undefined if these tests are known to pass in this order with no mutation. Otherwise it returns the next
 * step: a control, or the diagnosis of a control that failed.
 */
export function checkUnmutated(facts: Facts, tests: readonly TestIndex[] | undefined): Step | undefined {
  const spec: ForkSpec = { rule: "control", code: "original", tests };
  const [control] = forksOf(facts, spec);
  if (control) return failed(control) ? diagnose(facts, control) : undefined;
  return tests && facts.known.passesUnmutated(tests) ? undefined : fork(spec);
}

/**
 * Finds out why a fork with no mutation failed. After a timeout, it runs again with more time. After another failure,
 * it runs again several times with no other fork beside it.
 */
export function diagnose(facts: Facts, failure: Fork): Step {
  const test = failedTest(failure);
  if (failure.result.is === "timeout") {
    const spec: ForkSpec = { ...failure.spec, rule: "more-time" };
    const [longer] = forksOf(facts, spec);
    return !longer ? fork(spec) : failed(longer) && test !== null ? distrust(facts, test, "order") : RETRY;
  }
  // Another job may have diagnosed the same test meanwhile.
  if (test === null || facts.known.kindOf(test) !== failure.kindThen) return RETRY;
  const spec: ForkSpec = { ...failure.spec, rule: "diagnosis", alone: true };
  const runs = forksOf(facts, spec);
  if (runs.length < RUNS_TO_DIAGNOSE) return fork(spec);
  return distrust(facts, test, kindFrom(runs.filter((run) => failedTest(run) === test).length, "parallel"));
}

/** Returns the step that marks a test as unreliable, or a retry if the test is already marked as flaky. */
export function distrust({ known }: Facts, test: TestIndex, suspected: Unreliability): Step {
  const before = known.kindOf(test);
  if (before === "flaky") return RETRY;
  return { rule: "unreliable", do: "distrust", test, kind: kindAfter(before, suspected, known.parallel) };
}

/**
 * A test that listens on a fixed port fails while another job has that port, with or without a mutation. So a fork that
 * failed and found a port taken runs again alone. Returns undefined if the last fork had no such clash.
 */
export function afterPortClash({ forks, known }: Facts): Step | undefined {
  const last = forks.at(-1);
  if (last?.spec.rule === "port-check") {
    const test = failedTest(forks.at(-2)!);
    const isToBlame = test !== null && !known.kindOf(test) && !(failed(last) && last.portTaken);
    if (isToBlame) return { rule: "unreliable", do: "distrust", test, kind: "parallel" };
    return { rule: "port-alone", do: "avoid", shortcut: "other jobs" };
  }
  if (!last?.shared || last.spec.rule === "batch" || !last.portTaken || !failed(last)) return undefined;
  return fork({ ...last.spec, rule: "port-check", alone: true });
}
