import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { nextStep } from "../../../src/engine/verdict/policy.js";
import { RULES } from "../../../src/engine/verdict/rules.js";
import { failedAt, PASSED, planWith, simulatedSubject } from "./simulation.js";

const times = (count, rule) => Array(count).fill(rule).join(" ");
const TIMEOUT = { is: "timeout", test: 1, limitMs: 5 };
const NOT_INSERTED = { is: "notInserted", test: null, output: "It went elsewhere." };
const SKIPPING = { insertions: ["pause"], shortFirstTry: () => ({ tests: [0], skip: ["b_spec.rb"] }) };
const clash = (result) => ({ result, shared: true, portTaken: true });

/** Each is a name, a plan, how the forks of each rule end, the rules that follow, the status, and the tests named. */
const CASES = [
  ["a survivor", {}, {}, "neutral first-try survived", "alive"],
  ["one that no test reaches", { firstTry: [], ifAllPass: { status: "uncovered" } }, {}, "survived", "uncovered"],
  [
    "a kill by tests that the neutral ran",
    {},
    { "first-try": () => failedAt(0) },
    "neutral first-try killed",
    "killed",
  ],
  [
    "a kill in a new order",
    { firstTry: [1] },
    { "first-try": () => failedAt(1) },
    "neutral first-try control killed",
    "killed",
  ],
  ["an endless loop", {}, { "first-try": () => TIMEOUT }, "neutral first-try killed", "timeout"],
  [
    "a crash",
    {},
    { "first-try": () => ({ is: "crashed", test: 0, cause: "signal SEGV" }) },
    "neutral first-try killed",
    "crashed",
  ],
  [
    "a leak",
    { confirms: true },
    { confirmation: () => failedAt(3) },
    "neutral first-try confirmation killed",
    "killed",
  ],
  [
    "a leak that a swap would hide",
    { confirms: true, confirmsAtLoad: true },
    { confirmation: ({ insertion }) => (insertion === "pause" ? failedAt(3) : PASSED) },
    "neutral first-try neutral confirmation suite-neutral killed",
    "killed",
  ],
  ["warnings that stay the same", { hearsWarnings: true }, {}, "neutral first-try warnings survived", "alive"],
  [
    "a suite that fails whenever it is paused",
    { insertions: ["pause", "start"], firstTry: [], confirms: true },
    Object.fromEntries(
      ["confirmation", "suite-neutral", "neutral-alone"].map((rule) => [
        rule,
        ({ insertion }) => (insertion === "pause" ? failedAt(3) : PASSED),
      ]),
    ),
    "neutral confirmation suite-neutral control neutral-alone neutral-alone insertion-fails neutral confirmation survived",
    "alive",
  ],
  [
    "a subject that cannot be inserted",
    { insertions: ["swap"] },
    { neutral: () => NOT_INSERTED },
    "neutral insertion-fails neutral-failed",
    "unjudged",
  ],
  [
    "a mutation that cannot be inserted",
    { insertions: ["swap"] },
    { "first-try": () => NOT_INSERTED },
    "neutral first-try not-inserted no-insertion",
    "unjudged",
  ],
  [
    "a kill with files left out",
    SKIPPING,
    { "first-try": () => failedAt(0) },
    "neutral first-try skipping-control killed",
    "killed",
  ],
  [
    "a test that needs a file that was left out",
    SKIPPING,
    { "first-try": ({ skip }) => (skip ? failedAt(0) : PASSED), "skipping-control": () => failedAt(0) },
    "neutral first-try skipping-control skipping-unsafe first-try survived",
    "alive",
  ],
  [
    "a kill by a test that is too slow to repeat in its fork",
    {},
    { "first-try": () => failedAt(0, "untried"), rerun: () => failedAt(0) },
    "neutral first-try rerun rerun killed",
    "killed",
  ],
  [
    "a mutation that brings chance into the code",
    {},
    { "first-try": () => failedAt(0, "passed"), "flaky-rerun": (_, run) => (run % 2 ? failedAt(0) : PASSED) },
    `neutral first-try rerun rerun ${times(10, "flaky-control")} ${times(3, "flaky-rerun")} killed`,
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
    `neutral first-try rerun rerun flaky-control ${times(4, "diagnosis")} unreliable first-try survived`,
    "alive",
    [{ test: 0, kind: "flaky" }],
  ],
  [
    "a test that needs another",
    { firstTry: [1] },
    {
      "first-try": (_, run) => (run === 1 ? failedAt(1) : PASSED),
      control: () => failedAt(1),
      diagnosis: () => failedAt(1),
    },
    `neutral first-try control ${times(4, "diagnosis")} unreliable first-try survived`,
    "alive",
    [{ test: 1, kind: "order" }],
  ],
  [
    "tests that only need more time",
    { firstTry: [1] },
    { "first-try": (_, run) => (run === 1 ? TIMEOUT : PASSED), control: () => TIMEOUT },
    "neutral first-try control more-time retry first-try survived",
    "alive",
  ],
  [
    "a hook that fails with or without the mutation",
    { firstTry: [1] },
    { "first-try": () => failedAt(null), control: () => failedAt(null) },
    `neutral ${times(25, "first-try control retry")} no-steady-result`,
    "unjudged",
  ],
  [
    "a test on a fixed port",
    {},
    { "first-try": (_, run) => (run === 1 ? clash(failedAt(0)) : PASSED) },
    "neutral first-try port-check unreliable first-try survived",
    "alive",
    [{ test: 0, kind: "parallel" }],
  ],
  [
    "a mutation that takes its own port twice",
    {},
    Object.fromEntries(
      ["first-try", "port-check"].map((rule) => [rule, ({ alone }) => ({ ...clash(failedAt(0)), shared: !alone })]),
    ),
    "neutral first-try port-check port-alone first-try killed",
    "killed",
  ],
];

it.each(CASES)("judges %s", async (_, plan, endings, rules, status, unreliable = []) => {
  const { judge, named } = simulatedSubject();
  const judged = await judge(planWith(plan), (spec, run) => endings[spec.rule]?.(spec, run));
  expect([judged.rules.join(" "), judged.verdict.status, named]).toEqual([rules, status, unreliable]);
  expect(JSON.stringify(judged.steps)).not.toContain("secret");
});

it("has a row in docs/verdicts.md for each rule, and a case here", () => {
  const page = readFileSync(new URL("../../../docs/verdicts.md", import.meta.url), "utf8");
  const rows = [
    ...page
      .split("## The policy")[1]
      .split("\n## ")[0]
      .matchAll(/^\| `([\w-]+)` \| (.*?) \|/gm),
  ];
  expect(rows.map(([, rule, reason]) => [rule, reason])).toEqual(Object.entries(RULES));
  expect(new Set(CASES.flatMap(([, , , rules]) => rules.split(" ")))).toEqual(new Set(Object.keys(RULES)));
});

it("confirms at load a mutation that changes a warning", async () => {
  const { forks } = await simulatedSubject().judge(planWith({ hearsWarnings: true }), () => PASSED, { warns: true });
  expect(forks.at(-1)).toMatchObject({ rule: "confirmation", insertion: "pause", tests: undefined });
});

it("runs a subject's neutral once, and no fork after it has failed", async () => {
  const [sound, broken] = [simulatedSubject(), simulatedSubject()];
  await sound.judge(planWith(), () => PASSED);
  expect((await sound.judge(planWith(), () => PASSED)).rules).toEqual(["first-try", "survived"]);
  await broken.judge(planWith(), () => NOT_INSERTED);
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

it("takes a first try and a control that were run elsewhere, as a batch would run them", () => {
  const forks = [
    { spec: { rule: "first-try", code: "mutation", insertion: "swap", tests: [1] }, result: failedAt(1) },
    { spec: { rule: "control", code: "original", tests: [1] }, result: PASSED },
  ];
  const facts = { plan: planWith(), known: simulatedSubject().evidence, forks, avoided: new Set(), retries: 0 };
  expect(nextStep(facts)).toMatchObject({ do: "end", verdict: { status: "killed", by: 1 } });
});
