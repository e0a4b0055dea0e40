import type { TestIndex } from "../engine/status.js";
import type { Placed, Report } from "./document.js";
import { sampleSentence } from "./estimate.js";
import { count } from "./words.js";

/** The tests that passed in spite of an alive mutation. */
export function testsOf({ subject, mutation }: Placed): readonly TestIndex[] {
  return mutation.status === "alive" ? (mutation.tests ?? subject.tests) : [];
}

/** `./spec/book_spec.rb:6 Book#add_page returns the book` */
export function testName({ tests }: Report, test: TestIndex): string {
  return `${tests[test]!.location} ${tests[test]!.description}`;
}

const PROVISIONAL = {
  alive: "Provisional: the likely tests pass. The run was stopped before the others had run.",
  uncovered: "Provisional: none of the likely tests reaches it. The run was stopped before the others had judged it.",
  unjudged: "Provisional: the likely tests could not judge it. The run was stopped before the others had.",
} as const;

/** Why a mutation has its status, in one sentence. */
export function evidence(report: Report, placed: Placed): string {
  const { status, killedBy, limitMs = 0, reason, confirmed, provisional } = placed.mutation;
  const test = killedBy === null ? null : testName(report, killedBy);
  const during = test ? `, in ${test}` : "";
  switch (status) {
    case "killed":
      return test ? `Killed by ${test}.` : "Killed: the project no longer loads, or a hook failed.";
    case "timeout":
      return `The tests did not end within ${limitMs / 1000} s${during}.`;
    case "crashed":
      return `Crashed${during}: ${reason}`;
    case "alive": {
      const passing = testsOf(placed).length;
      if (passing === 0) return "Every test still passes.";
      return `${count(passing, "test still passes", "tests still pass")}${confirmed ? ", as does the whole suite" : ""}.`;
    }
    case "uncovered":
      return report.settings.select === "description" ? "No test describes it." : "No test reaches it.";
    case "pending":
      return provisional ? PROVISIONAL[provisional] : "It was not run.";
    default:
      return `It is ${status}: ${reason}`;
  }
}

const UNRELIABLE = {
  flaky: "Fails only sometimes",
  order: "Depends on the order of tests",
  parallel: "Cannot run beside another job",
} as const;

const MOST_STALE = 10;

/** The notices, unreliable tests and stale baseline entries, as one sentence each. */
export function remarks(report: Report): string[] {
  const { unreliable, staleEntries, notices, tests } = report;
  const more = staleEntries.length - MOST_STALE;
  return [
    ...notices,
    ...(reachesNothing(report) ? [REACHES_NOTHING] : []),
    ...unreliable.map(({ test, kind }) => `${UNRELIABLE[kind]} (${kind}): ${idAndDescription(tests[test]!)}`),
    ...staleEntries
      .slice(0, MOST_STALE)
      .map(({ expression, hash, change, why }) =>
        `A baseline entry is ${why === "killed" ? "now killed" : "gone"}: ${expression} ${hash.slice(0, 5)} ${change ?? ""}`.trimEnd(),
      ),
    ...(more > 0 ? [`${count(more, "more baseline entry is", "more baseline entries are")} killed or gone.`] : []),
    ...(staleEntries.length > 0 ? ["`changeling baseline` drops the entries that are killed or gone."] : []),
  ];
}

const REACHES_NOTHING =
  "No test reaches any of this code. If some should, they may load an installed copy, which `changeling doctor` checks.";

/** One method may well have no test. But if none of several has, the set-up is the likelier cause. */
function reachesNothing({ summary: { statuses, subjects, killed } }: Report): boolean {
  return subjects > 2 && statuses.uncovered > 0 && killed + statuses.alive + statuses.pending + statuses.unjudged === 0;
}

const OUTCOMES = {
  passed: "The gate passed.",
  failed: "The gate failed.",
  untrustworthy: "No trustworthy result.",
  interrupted: "The run is incomplete.",
} as const;

/** Says that a run went by only a part of the suite. Null for any other run. Older reports have neither setting. */
export function narrowedSentence({ settings }: Report): string | null {
  const { tests = [], excludeTests = [], dryRun } = settings;
  if (dryRun || tests.length + excludeTests.length === 0) return null;
  const parts = [
    tests.length > 0 && `to ${tests.join(", ")}`,
    excludeTests.length > 0 && `to leave out ${excludeTests.join(", ")}`,
  ];
  return `The suite was narrowed ${parts.filter(Boolean).join(", and ")}, so other tests may kill a finding.`;
}

/** The gate's outcome and its reasons. It also says if they rest on a sample, or on a part of the suite. */
export function outcomeOf(report: Report): string {
  const { gate, settings } = report;
  if (settings.dryRun && gate.outcome === "passed") return "A dry run: no test ran.";
  return [OUTCOMES[gate.outcome], ...gate.reasons, sampleSentence(report), narrowedSentence(report)]
    .filter(Boolean)
    .join(" ");
}

/** In Minitest, a test's ID and its description are often the same, and are then shown once. */
function idAndDescription({ id, description }: Report["tests"][number]): string {
  return id === description ? id : `${id} ${description}`;
}
