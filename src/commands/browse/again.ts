import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Config } from "../../config/config.js";
import { run } from "../../distributed/run.js";
import type { RunOptions, Test } from "../../engine/state.js";
import type { TestIndex } from "../../engine/status.js";
import { conclude } from "../../report/conclude.js";
import type { Report, ReportSubject } from "../../report/document.js";
import { reportOf } from "../../report/from-state.js";
import { sha256 } from "../../report/sources.js";
import { titleOf } from "../../report/words.js";

/**
 * The report with new verdicts for one subject, or null if that was cancelled. If the subject's file has changed, all
 * of the file is judged, since a report holds one version of each source.
 */
export async function judgedAgain(
  report: Report,
  { file, line }: ReportSubject,
  config: Config,
  options: RunOptions,
): Promise<Report | null> {
  const isAsItWas = sha256(readFileSync(resolve(config.root, file))) === report.sources[file]!.sha256;
  const scope = isAsItWas ? { expressions: [`./${file}:${line}`], cache: false } : { expressions: [`./${file}`] };
  const local = { since: null, shard: null, balance: null, queue: null, runId: null, failFast: false, dryRun: false };
  const state = await run({ ...config, ...local, ...scope, sample: null, timeBudget: null }, options);
  if (state.stopped) return null;

  const fresh = reportOf(state);
  const { tests, renumber } = joinTests(report.tests, fresh.tests);
  const judged = fresh.subjects.map((subject) => renumbered(subject, renumber));
  const titles = new Set(judged.map(titleOf));
  const isReplaced = (it: ReportSubject): boolean => it.file === file && (!isAsItWas || titles.has(titleOf(it)));
  const subjects = report.subjects.filter((it) => !isReplaced(it));
  subjects.splice(Math.max(0, report.subjects.findIndex(isReplaced)), 0, ...judged);
  return conclude(
    { ...report, tests, subjects, sources: { ...report.sources, ...fresh.sources } },
    report.summary.seconds,
  );
}

/**
 * Adds the new tests to the old ones, which keep their numbers. An RSpec ID is a position that a new test can take
 * over, so tests are matched by their description too.
 */
function joinTests(
  old: readonly Test[],
  fresh: readonly Test[],
): { tests: Test[]; renumber(test: TestIndex): TestIndex } {
  const key = ({ id, description }: Test): string => `${id}\n${description}`;
  const places = new Map(old.map((test, index) => [key(test), index]));
  const tests = [...old];
  const numbers = fresh.map((test) => {
    const place = places.get(key(test)) ?? tests.length;
    tests[place] = test;
    return place;
  });
  return { tests, renumber: (test) => numbers[test]! };
}

function renumbered(subject: ReportSubject, renumber: (test: TestIndex) => TestIndex): ReportSubject {
  const maybe = (test: TestIndex | null): TestIndex | null => (test === null ? null : renumber(test));
  const { tests, neutralFailure, mutations } = subject;
  return {
    ...subject,
    tests: tests.map(renumber),
    neutralFailure: neutralFailure && { ...neutralFailure, test: maybe(neutralFailure.test) },
    mutations: mutations.map((it) => ({ ...it, killedBy: maybe(it.killedBy), tests: it.tests?.map(renumber) })),
  };
}
