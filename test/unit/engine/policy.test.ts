import { expect, it } from "vitest";
import { RULES } from "../../../src/engine/verdict/rules.js";
import { failedAt, PASSED, planWith, simulatedSubject } from "./simulation.js";

const times = (count, rule) => Array(count).fill(rule).join(" ");
const TIMEOUT = { is: "timeout", test: 1, limitMs: 5 };
const NOT_INSERTED = { is: "notInserted", test: null, output: "It went elsewhere." };
const SKIPPING = { insertions: ["pause"], shortFirstTry: () => ({ tests: [0], skip: ["b_spec.rb"] }) };
const clash = (result) => ({ result, shared: true, portTaken: true });

/** Each is a name, a plan, how the forks of each rule end, the rules that follow, the status, and the tests named. */
const CASES = [
  ["a survivor", {}, {}, "first-try survived", "alive"],
  [
    "a kill in a batch",
    { batch: [1] },
    { batch: () => ({ result: failedAt(1), controlled: true }) },
    "batch killed",
    "killed",
  ],
  ["a survivor of a batch", { batch: [1] }, {}, "batch first-try survived", "alive"],
  [
    "a failure in a batch that leaked state may have caused",
    { batch: [1] },
    { batch: () => ({ result: failedAt(1), controlled: false }) },
    "batch first-try survived",
    "alive",
  ],
  ["a timeout in a batch", { batch: [1] }, { batch: () => TIMEOUT }, "batch first-try survived", "alive"],
  ["a mutation that runs at boot", { batch: [1], insertions: ["pause"] }, {}, "first-try survived", "alive"],
  ["one that no test reaches", { firstTry: [], ifAllPass: { status: "uncovered" } }, {}, "survived", "uncovered"],
  ["a kill in a fork of its own", {}, { "first-try": () => failedAt(0) }, "first-try neutral killed", "killed"],
  ["an endless loop", {}, { "first-try": () => TIMEOUT }, "first-try neutral killed", "timeout"],
  [
    "a crash",
    {},
    { "first-try": () => ({ is: "crashed", test: 0, cause: "signal SEGV" }) },
    "first-try neutral killed",
    "crashed",
  ],
  [
    "a leak",
    { confirms: true },
    { confirmation: () => failedAt(3) },
    "first-try confirmation suite-neutral killed",
    "killed",
  ],
  [
    "a leak that a swap would hide",
    { confirms: true, confirmsAtLoad: true },
    { confirmation: ({ insertion }) => (insertion === "pause" ? failedAt(3) : PASSED) },
    "first-try confirmation suite-neutral killed",
    "killed",
  ],
  ["warnings that stay the same", { hearsWarnings: true }, {}, "first-try warnings survived", "alive"],
  [
    "a suite that fails whenever it is paused",
    { insertions: ["pause", "start"], firstTry: [], confirms: true },
    Object.fromEntries(
      ["confirmation", "suite-neutral", "neutral-alone"].map((rule) => [
        rule,
        ({ insertion }) => (insertion === "pause" ? failedAt(3) : PASSED),
      ]),
    ),
    "confirmation suite-neutral control neutral-alone neutral-alone insertion-fails confirmation survived",
    "alive",
  ],
  [
    "a subject that cannot be inserted",
    { insertions: ["swap"] },
    { "first-try": () => failedAt(0), neutral: () => NOT_INSERTED },
    "first-try neutral insertion-fails neutral-failed",
    "unjudged",
  ],
  [
    "a mutation that cannot be inserted",
    { insertions: ["swap"] },
    { "first-try": () => NOT_INSERTED },
    "first-try not-inserted no-insertion",
    "unjudged",
  ],
  [
    "a kill with files left out",
    SKIPPING,
    { "first-try": () => failedAt(0) },
    "first-try skipping-control control killed",
    "killed",
  ],
  [
    "a test that needs a file that was left out",
    SKIPPING,
    { "first-try": ({ skip }) => (skip ? failedAt(0) : PASSED), "skipping-control": () => failedAt(0) },
    "first-try skipping-control skipping-unsafe first-try survived",
    "alive",
  ],
  [
    "a kill by a test that is too slow to repeat in its fork",
    {},
    { "first-try": () => failedAt(0, "untried"), rerun: () => failedAt(0) },
    "first-try neutral rerun rerun killed",
    "killed",
  ],
  [
    "a mutation that brings chance into the code",
    {},
    { "first-try": () => failedAt(0, "passed"), "flaky-rerun": (_, run) => (run % 2 ? failedAt(0) : PASSED) },
    `first-try neutral rerun rerun ${times(10, "flaky-control")} ${times(3, "flaky-rerun")} killed`,
    "killed",
  ],
  [
    "a flaky test",
    {},
    {
      "first-try": (_, run) => (run === 1 ? failedAt(0, "passed") : PASSED),
      "flaky-control": () => failedAt(0),
      diagnosis: (_, run) => (run === 2 ? failedAt(0) : PASSED),
    },
    `first-try neutral rerun rerun flaky-control ${times(4, "diagnosis")} unreliable first-try survived`,
    "alive",
    [{ test: 0, kind: "flaky" }],
  ],
  [
    "a test that needs another",
    { firstTry: [1] },
    {
      "first-try": (_, run) => (run === 1 ? failedAt(1) : PASSED),
      neutral: () => failedAt(1),
      control: () => failedAt(1),
      diagnosis: () => failedAt(1),
    },
    `first-try neutral control ${times(4, "diagnosis")} unreliable first-try survived`,
    "alive",
    [{ test: 1, kind: "order" }],
  ],
  [
    "tests that only need more time",
    { firstTry: [1] },
    { "first-try": (_, run) => (run === 1 ? TIMEOUT : PASSED), neutral: () => TIMEOUT, control: () => TIMEOUT },
    "first-try neutral control more-time retry first-try survived",
    "alive",
  ],
  [
    "a hook that fails with or without the mutation",
    { firstTry: [1] },
    { "first-try": () => failedAt(null), neutral: () => failedAt(null), control: () => failedAt(null) },
    `${times(25, "first-try neutral control retry")} no-steady-result`,
    "unjudged",
  ],
  [
    "a test on a fixed port",
    {},
    { "first-try": (_, run) => (run === 1 ? clash(failedAt(0)) : PASSED) },
    "first-try port-check unreliable first-try survived",
    "alive",
    [{ test: 0, kind: "parallel" }],
  ],
  [
    "a mutation that takes its own port twice",
    {},
    Object.fromEntries(
      ["first-try", "port-check"].map((rule) => [rule, ({ alone }) => ({ ...clash(failedAt(0)), shared: !alone })]),
    ),
    "first-try port-check port-alone first-try neutral killed",
    "killed",
  ],
];

it.each(CASES)("judges %s", async (_, plan, endings, rules, status, unreliable = []) => {
  const { judge, named } = simulatedSubject();
  const judged = await judge(planWith(plan), (spec, run) => endings[spec.rule]?.(spec, run));
  expect([judged.rules.join(" "), judged.verdict.status, named]).toEqual([rules, status, unreliable]);
  expect(JSON.stringify(judged.steps)).not.toContain("secret");
});

it("has a case here for each rule", () => {
  expect(new Set(CASES.flatMap(([, , , rules]) => rules.split(" ")))).toEqual(new Set(Object.keys(RULES)));
});

it("confirms at load a mutation that changes a warning", async () => {
  const { forks } = await simulatedSubject().judge(planWith({ hearsWarnings: true }), () => PASSED, { warns: true });
  expect(forks.at(-1)).toMatchObject({ rule: "confirmation", insertion: "pause", tests: undefined });
});

it("runs a subject's neutral once for each killer, and no fork after it has failed", async () => {
  const [sound, broken] = [simulatedSubject(), simulatedSubject()];
  const killedBy = async (test) =>
    (await sound.judge(planWith({ firstTry: [test] }), ({ code }) => (code === "mutation" ? failedAt(test) : PASSED)))
      .rules;
  await killedBy(0);
  expect(await killedBy(0)).toEqual(["first-try", "killed"]);
  expect(await killedBy(1)).toEqual(["first-try", "neutral", "killed"]);
  await broken.judge(planWith(), ({ code }) => (code === "mutation" ? failedAt(0) : NOT_INSERTED));
  expect(broken.evidence.neutralFailure).toEqual({ test: null, output: "It went elsewhere." });
  expect((await broken.judge(planWith(), () => PASSED)).rules).toEqual(["neutral-failed"]);
});

it("believes a slow test at once, after two of its failures have come again", async () => {
  const { judge } = simulatedSubject();
  const reruns = async () =>
    (await judge(planWith(), ({ code }) => (code === "mutation" ? failedAt(0, "untried") : PASSED))).rules.filter(
      (rule) => rule === "rerun",
    ).length;
  expect([await reruns(), await reruns(), await reruns()]).toEqual([2, 2, 0]);
});

it("runs last the tests that a mutation has passed in a batch, or leaves them to its confirmation", async () => {
  const firstTry = async (changes) =>
    (await simulatedSubject().judge(planWith({ batch: [0], ...changes }), () => PASSED)).forks[1].tests;
  expect([await firstTry({}), await firstTry({ confirms: true })]).toEqual([[1, 0], [1]]);
});

it("keeps a test out of batches once its controls there have failed twice", async () => {
  const { judge } = simulatedSubject();
  const leaking = ({ rule }) => (rule === "batch" ? { result: failedAt(0), controlled: false } : PASSED);
  const batched = async () => (await judge(planWith({ batch: [0, 1] }), leaking)).forks[0].tests;
  expect([await batched(), await batched(), await batched()]).toEqual([[0, 1], [0, 1], [1]]);
});
