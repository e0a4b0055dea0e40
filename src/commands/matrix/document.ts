import type { Matrix } from "../../engine/matrix/matrix.js";
import { talliesOf, type Tally } from "../../engine/matrix/removable.js";
import type { RunState, Test } from "../../engine/state.js";
import type { Status, TestIndex } from "../../engine/status.js";
import { VERSION } from "../../support/package.js";

export type TestStatus = "own-kills" | "shared-kills" | "no-kills" | "no-reach" | "failing" | "flaky" | "order";

export interface MatrixTest extends Test {
  /**
   * `own-kills`: it is the only killer of some mutation. `shared-kills`: another test also kills each mutation that it
   * kills. `no-kills`: it runs mutated code, and passes with every mutation. `no-reach`: it runs no mutated code, or is
   * skipped. `failing`, `flaky` and `order`: it fails with no mutation (always, sometimes, or out of the suite's
   * order), so its kills were not searched for.
   */
  readonly status: TestStatus;
  /** How many mutations it kills. */
  readonly kills: number;
  /** How many of those nothing else kills. */
  readonly ownKills: number;
}

export interface MatrixMutation {
  /** The mutation's ID, as in the report. */
  readonly id: string;
  /** Its verdict. */
  readonly status: Status;
  /**
   * The tests that kill it. A test that hangs or crashes is one, and so is each test whose `before(:context)` or
   * `after(:context)` hook fails.
   */
  readonly killers: readonly TestIndex[];
  /** Present if the project no longer loads, or a hook of the whole suite fails. The kill is then no test's own. */
  readonly outsideTests?: true;
  /** Present if its killers could not all be found, as when the only one turns out to be flaky. */
  readonly incomplete?: true;
}

/**
 * What `changeling matrix --json` prints. A test kills a mutation if it is the first to fail once the other killers are
 * left out.
 */
export interface MatrixDocument {
  /** The version of this format. */
  readonly version: 1;
  /** The version of Changeling. */
  readonly changeling: string;
  /** The seed that ordered the tests. */
  readonly seed: number | null;
  /** How long it took. */
  readonly seconds: number;
  /** How many subjects were mutated. */
  readonly subjects: number;
  /** The expressions and flags that narrowed the run. */
  readonly narrowedBy: {
    /** Empty if all subjects were mutated. */
    readonly subjects: readonly string[];
    /** Empty if all tests judged. */
    readonly tests: readonly string[];
  };
  /** Remarks for the user, in sentences. */
  readonly notices: readonly string[];
  /**
   * Tests that can be deleted together with no kill lost. Those with the fewest kills are picked first, so another
   * choice may be larger.
   */
  readonly removable: readonly TestIndex[];
  /** The suite, in the order of the report's `tests`. Each has the fields of a test there, and those below. */
  readonly tests: readonly MatrixTest[];
  /** The mutations of every status. */
  readonly mutations: readonly MatrixMutation[];
}

export function documentOf(state: RunState, { rows, reaching, removable }: Matrix): MatrixDocument {
  const tallies = talliesOf([...rows.values()], state.tests.length);
  const unjudged = new Map<TestIndex, TestStatus>([
    ...state.unreliable.flatMap(({ test, kind }) => (kind === "parallel" ? [] : [[test, kind] as const])),
    ...state.red.map((test) => [test, "failing"] as const),
  ]);
  const statusOf = (test: TestIndex, { kills, ownKills }: Tally): TestStatus => {
    if (kills > 0) return ownKills > 0 ? "own-kills" : "shared-kills";
    return reaching.has(test) ? "no-kills" : "no-reach";
  };
  return {
    version: 1,
    changeling: VERSION,
    seed: state.seed,
    seconds: Math.round(100 * state.seconds) / 100,
    subjects: state.subjects.length,
    narrowedBy: narrowingOf(state),
    notices: state.notices,
    removable,
    tests: state.tests.map((test, place) => ({
      ...test,
      status: unjudged.get(place) ?? statusOf(place, tallies[place]!),
      ...tallies[place]!,
    })),
    mutations: state.subjects
      .flatMap(({ mutations }) => mutations)
      .map((each) => {
        const { killers = [], outsideTests = false, isComplete = true } = rows.get(each) ?? {};
        return {
          id: each.mutation.id,
          status: each.verdict.status,
          killers,
          ...(outsideTests && { outsideTests }),
          ...(!isComplete && { incomplete: true }),
        };
      }),
  };
}

/** The mutations whose killers are not all known. */
export function unsettledIn({ mutations }: MatrixDocument): MatrixMutation[] {
  return mutations.filter(({ status, incomplete }) => status === "unjudged" || incomplete);
}

function narrowingOf({ config }: RunState): MatrixDocument["narrowedBy"] {
  const flagged = (flag: string, values: readonly string[]): string[] => values.map((value) => `${flag} ${value}`);
  return {
    subjects: [
      ...config.expressions,
      ...flagged("--ignore-subject", config.ignoreSubjects),
      ...flagged("--since", config.since === null ? [] : [config.since]),
    ],
    tests: [
      ...flagged("--tests", config.tests),
      ...flagged("--exclude-tests", config.excludeTests),
      ...flagged("--select", config.select === "description" ? [config.select] : []),
    ],
  };
}
