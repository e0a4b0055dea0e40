import { observationOf } from "../../engine/observe/observation.js";
import type { Test } from "../../engine/state.js";
import { isFinding, type Observation, type TestIndex } from "../../engine/status.js";
import { diffLines, diffOf } from "../../report/diff.js";
import { evidence, testsOf } from "../../report/evidence.js";
import { reportOf } from "../../report/from-state.js";
import { describeStep } from "../../report/step-log.js";
import { wellFormed } from "../../report/visible.js";
import type { ExplainDocument, ExplainedMutation, ExplainedObservation } from "./document.js";
import type { Explained, Explanation } from "./explanation.js";
import { Account } from "./text/account.js";
import { conclusionOf, ofTemplate } from "./text/conclusions.js";

const VERSION = 1;
/** A method that every test runs would otherwise list the whole suite. */
const MOST_TESTS = 10;

/** What `explain --json` prints. */
export function explainedJson(all: readonly Explained[]): string {
  const explanations = all.map(({ gap, explanations }) => ({
    gap: gap ? { id: gap.id, kind: gap.kind, advice: gap.advice } : null,
    mutations: explanations.map(mutationOf),
  }));
  const clean = (_: string, value: unknown): unknown => (typeof value === "string" ? wellFormed(value) : value);
  return `${JSON.stringify({ version: VERSION, explanations } satisfies ExplainDocument, clean)}\n`;
}

function mutationOf(explanation: Explanation): ExplainedMutation {
  const { plan, steps, cut } = explanation;
  const report = reportOf(explanation.state);
  const subject = report.subjects[0]!;
  const placed = { subject, mutation: subject.mutations[0]! };
  const { id, line, operator, status, killedBy } = placed.mutation;
  const wording = plan ? conclusionOf(new Account({ ...explanation, plan }, report)) : ofTemplate(placed);
  const failure = status === "unjudged" ? subject.neutralFailure?.output : undefined;
  const testOf = (test: TestIndex | null): Test | null => (test === null ? null : report.tests[test]!);
  const withTest = (seen: Observation): ExplainedObservation =>
    "test" in seen ? { ...seen, test: testOf(seen.test) } : seen;
  const seen = plan && isFinding(status) ? observationOf({ ...explanation, plan }) : undefined;
  const passing = testsOf(placed);
  return {
    id,
    expression: subject.expression,
    file: subject.file,
    line,
    operator,
    diff: `${diffLines(diffOf(report, placed)).join("\n")}\n`,
    status,
    evidence: evidence(report, placed),
    killedBy: testOf(killedBy),
    testCount: passing.length,
    tests: passing.slice(0, MOST_TESTS).map((test) => report.tests[test]!),
    observation: seen ? withTest(seen) : null,
    headline: wording.headline ?? null,
    details: [...(wording.details ?? []), failure].filter((it): it is string => Boolean(it)),
    next: wording.next ?? null,
    cut,
    steps: steps.map((step) => describeStep(step, report.tests)),
  };
}
