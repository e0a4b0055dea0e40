import fc from "fast-check";
import { expect, it } from "vitest";
import { failedAt, PASSED, planWith, simulatedSubject } from "./simulation.js";

/**
 * A flaky test fails at every `period`th run. One that `needs` an earlier test fails without it, or with `hangs` waits for
 * ever. One that `clashes` fails at every other run beside another job.
 */
const TEST = fc.record({
  fault: fc.constantFrom("none", "none", "none", "flaky", "needs", "hangs", "clashes"),
  period: fc.integer({ min: 2, max: 4 }),
  reaches: fc.boolean(),
});
const MUTATION = fc.record({
  killers: fc.uniqueArray(fc.nat(7), { maxLength: 2 }),
  effect: fc.constantFrom("fails", "fails", "loops", "leaks"),
});
const SUITE = fc.record({
  tests: fc.array(TEST, { minLength: 1, maxLength: 8 }),
  mutations: fc.array(MUTATION, { minLength: 1, maxLength: 5 }),
  swapWorks: fc.boolean(),
});

function simulate({ tests, swapWorks }) {
  const subject = simulatedSubject();
  const { reliability } = subject;
  const all = tests.map((_, test) => test);
  const reaching = all.filter((test) => tests[test].reaches);
  const runs = tests.map(() => 0);
  const needsEarlier = (test) => test > 0 && ["needs", "hangs"].includes(tests[test].fault);

  // A leak that only a first try's own order would show is a documented limit, so its readers do not reach the change.
  const notices = ({ killers, effect }, test, ran) =>
    killers.includes(test) &&
    (effect === "leaks" ? !tests[test].reaches && ran.some((it) => tests[it].reaches) : tests[test].reaches);

  const runTest = (test, ran, mutation, shared) => {
    const { fault, period } = tests[test];
    runs[test]++;
    if (needsEarlier(test) && !ran.includes(test - 1)) return fault === "hangs" ? "timeout" : "failed";
    if (fault === "flaky" && runs[test] % period === 0) return "failed";
    if (fault === "clashes" && shared && runs[test] % 2 === 0) return "failed";
    if (mutation && notices(mutation, test, ran)) return mutation.effect === "loops" ? "timeout" : "failed";
    return "passed";
  };

  const fork = (mutation, spec) => {
    if (spec.insertion === "swap" && !swapWorks) return { is: "notInserted", test: null, output: "" };
    const [tolerated, ran] = [reliability.tolerated(!spec.tests), []];
    const run = (test) =>
      runTest(test, ran, spec.code === "mutation" && mutation, !spec.alone && !reliability.mustRunAlone(spec.tests));
    for (const test of spec.tests ?? all) {
      const result = run(test);
      if (result === "timeout") return { is: "timeout", test, limitMs: 1 };
      if (result === "failed" && !tolerated.includes(test)) {
        if (spec.rule === "batch") {
          const steady = [1, 2, 3].every(() => run(test) === "failed");
          return { result: failedAt(test), controlled: steady && runTest(test, ran, null, true) === "passed" };
        }
        if (spec.rule !== "first-try" && spec.rule !== "confirmation") return failedAt(test, "untried");
        return failedAt(test, [1, 2, 3].every(() => run(test) === "failed") ? "failed" : "passed");
      }
      ran.push(test);
    }
    return PASSED;
  };

  // As the planner would: the cheap tests come first, which is not the suite's order.
  const plan = ({ effect }) => {
    const reliable = reaching.filter((test) => reliability.countsAnywhere(test)).reverse();
    const confirms = effect === "leaks" || reaching.some((test) => reliability.kindOf(test) === "order");
    return planWith({
      batch: effect === "leaks" ? [] : reliable.slice(0, 2),
      firstTry: reliable,
      confirms,
      suiteSize: all.length,
    });
  };
  return {
    ...subject,
    judge: (mutation) =>
      subject.judge(
        () => plan(mutation),
        (spec) => fork(mutation, spec),
      ),
    /** The tests that would fail by the mutation's doing, if the whole suite ran in its order. */
    truth: (mutation) => all.filter((test) => notices(mutation, test, all.slice(0, test))),
  };
}

it("ends, and agrees with the truth, on suites that are flaky, need an order, leak, clash and hang", async () => {
  const seen = new Set();
  const property = fc.asyncProperty(SUITE, async (suite) => {
    const { judge, truth, named } = simulate(suite);
    for (const mutation of suite.mutations) {
      const { verdict, rules } = await judge(mutation);
      const killers = truth(mutation);
      seen.add(verdict.status);
      if (killers.length === 0) expect(verdict.status, rules.join(" ")).toBe("alive");
      // A flaky test kills nothing, so only a mutation that a steady test notices must die.
      const flaky = named.filter(({ kind }) => kind === "flaky").map(({ test }) => test);
      if (killers.some((test) => !flaky.includes(test)))
        expect(verdict.status, rules.join(" ")).toMatch(/killed|timeout/);
    }
    for (const { test, kind } of named) {
      seen.add(kind);
      expect(suite.tests[test].fault).not.toBe("none");
    }
  });
  await fc.assert(property, { seed: 13, numRuns: 3000 });
  expect(seen).toEqual(new Set(["alive", "killed", "timeout", "flaky", "order", "parallel"]));
});
