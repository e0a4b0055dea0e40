import { expect, it } from "vitest";
import { findCulprit } from "../../../src/engine/verdict/culprit.js";

const ORDER = Array.from({ length: 21 }, (_, test) => test);

/** In this suite only test 10 can fail, and `passes` says whether it does after the given tests. */
const suite = (passes) => (tests) => Promise.resolve(passes(tests) ? { is: "passed" } : { is: "failed", test: 10 });

it.each([0, 4, 9])("finds test %i, which prepares for another", async (culprit) => {
  const run = suite((tests) => tests.includes(culprit));
  expect(await findCulprit(10, true, ORDER, run)).toBe(culprit);
});

it.each([11, 16, 20])("finds test %i, which makes another fail", async (culprit) => {
  const run = suite((tests) => !tests.includes(culprit));
  expect(await findCulprit(10, false, ORDER, run)).toBe(culprit);
});

it("names no test if it takes two", async () => {
  const run = suite((tests) => tests.includes(1) && tests.includes(8));
  expect(await findCulprit(10, true, ORDER, run)).toBeUndefined();
});
