import { isKill, type TestIndex } from "../engine/status.js";
import { REPORT_VERSION, type Facts, type Report, type ReportSubject } from "./document.js";
import { gateOf } from "./gate.js";
import { roundSeconds, tally } from "./tally.js";

/** The report of these facts, with all that follows from them worked out anew. `seconds` is the run's time. */
export function conclude(facts: Facts, seconds: number): Report {
  const subjects = facts.subjects.map((subject) => ({ ...subject, score: tally([subject]).score }));
  const whole = tally(subjects);
  let killSeconds = 0;
  for (const { mutations } of subjects) for (const it of mutations) killSeconds += it.cached ? 0 : it.seconds;
  const times = { seconds: roundSeconds(seconds), killSeconds: roundSeconds(killSeconds) };
  const conclusions = {
    version: REPORT_VERSION,
    summary: { subjects: subjects.length, ...whole, ...times },
    gate: gateOf(facts, whole),
    neverKilled: neverKilled(subjects),
  } as const;
  // They lead the file, and replace those of a report that is concluded again.
  return Object.assign({ ...conclusions }, facts, conclusions, { subjects });
}

function neverKilled(subjects: readonly ReportSubject[]): TestIndex[] {
  const idle = new Set<TestIndex>();
  // Subjects often share one list.
  const lists = new Set(subjects.flatMap(({ score, tests }) => (score === null ? [] : [tests])));
  for (const tests of lists) for (const test of tests) idle.add(test);
  for (const { mutations } of subjects) {
    for (const { status, killedBy } of mutations) if (isKill(status) && killedBy !== null) idle.delete(killedBy);
  }
  return [...idle].sort((a, b) => a - b);
}
