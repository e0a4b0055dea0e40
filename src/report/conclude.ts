import { isKill, type TestIndex } from "../engine/status.js";
import { REPORT_VERSION, type Facts, type Report, type ReportSubject } from "./document.js";
import { estimateOf } from "./estimate.js";
import { gapsOf } from "./gaps/gaps.js";
import { withMarks } from "./gaps/marks/marks.js";
import { gateOf } from "./gate.js";
import { roundSeconds, tally } from "./tally.js";

/** Makes a report from facts, by computing the scores, the summary, the gate and the gaps. `seconds` is the run's time. */
export function conclude(facts: Facts, seconds: number): Report {
  const scored = facts.subjects.map((subject) => ({ ...subject, score: tally([subject]).score }));
  const subjects = withMarks({ ...facts, subjects: scored });
  const whole = tally(subjects);
  let killSeconds = 0;
  for (const { mutations } of subjects) for (const it of mutations) killSeconds += it.cached ? 0 : it.seconds;
  const times = { seconds: roundSeconds(seconds), killSeconds: roundSeconds(killSeconds) };
  const estimate = estimateOf(facts, whole);
  const conclusions = {
    version: REPORT_VERSION,
    summary: { subjects: subjects.length, ...whole, ...times, ...(estimate && { estimate }) },
    gate: gateOf(facts, whole, estimate),
    gaps: gapsOf({ ...facts, subjects }),
    neverKilled: neverKilled(subjects),
  } as const;
  // The conclusions come first in the JSON. If `facts` is an older report, they also replace its conclusions.
  return Object.assign({ ...conclusions }, facts, conclusions, { subjects });
}

function neverKilled(subjects: readonly ReportSubject[]): TestIndex[] {
  const idle = new Set<TestIndex>();
  // Subjects often share one list of tests, so each list is visited once.
  const lists = new Set(subjects.flatMap(({ score, tests }) => (score === null ? [] : [tests])));
  for (const tests of lists) for (const test of tests) idle.add(test);
  for (const { mutations } of subjects) {
    for (const { status, killedBy } of mutations) if (isKill(status) && killedBy !== null) idle.delete(killedBy);
  }
  return [...idle].sort((a, b) => a - b);
}
