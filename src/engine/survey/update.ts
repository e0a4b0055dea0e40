import type { TestIndex } from "../status.js";
import type { Job } from "../workers/job.js";
import type { Booted, WorkerPool } from "../workers/pool.js";
import type { Limits } from "../workers/protocol.js";
import { toMs } from "./limits.js";
import { joinNotes, splitNotes, type SplitNotes } from "./notes.js";
import { Pass } from "./pass.js";
import type { Probe } from "./probes.js";
import { trialFor, type Reference } from "./reference.js";

/** What a survey finds out by running the tests. All else in it is worked out from this and from the boot. */
export interface Passes extends Omit<Reference, "pass"> {
  /** The pass that ran the tests in the order of the seed. */
  readonly forward: Pass;
  /** Null if the tests did not come to their end in reverse. */
  readonly reversed: Pass | null;
  /** The tests that pass in the order of the seed, but failed in reverse, or while a second job ran the same tests. */
  readonly suspects: ReadonlyMap<TestIndex, "order" | "parallel">;
}

/** The passes of an earlier run, with this run's numbers for its tests and probes. */
export interface EarlierPasses extends Omit<Passes, "forward" | "reversed"> {
  readonly forward: SplitNotes;
  readonly reversed: SplitNotes;
  /** All tests that are to be surveyed, in the order of the seed. */
  readonly order: readonly TestIndex[];
  /** Those of them that must run again, in that order. */
  readonly stale: readonly TestIndex[];
  /** The probes whose hits depended on the order of the tests. A few tests by themselves may not show that again. */
  readonly varying: readonly Probe[];
  readonly seconds: number;
}

/**
 * Runs only the stale tests, forward and in reverse, and takes the notes of the others from the earlier run. Returns
 * undefined if anything comes out otherwise than that run would have it, as when a test fails. A whole survey then has
 * to find out why.
 */
export async function updatePasses(
  pool: WorkerPool,
  booted: Booted,
  earlier: EarlierPasses,
): Promise<Passes | undefined> {
  const { order, stale, red, flaky, suspects } = earlier;
  // A fork has none of the threads that the boot started, and a new test may wait for one.
  const trial = trialFor({ forkable: earlier.forkable && booted.inventory.threads === 0, probed: true });
  const run = async (job: Job, tests: readonly TestIndex[], limits: Limits = {}): Promise<Pass> => {
    const { notes } =
      tests.length > 0 ? await job.run({ ...trial, tests, limits, record: true, explain: true }) : NO_TESTS;
    return new Pass({ notes: notes.slice(notes.findIndex(([kind]) => kind === "booted") + 1) });
  };
  const [first, second] = pool.jobs as [Job, Job?];
  const onward = run(first, stale);
  const backward = (job: Job): Promise<Pass> =>
    run(job, stale.toReversed(), { total: toMs(10 * (earlier.seconds + 1)) });
  const fresh = await Promise.all([onward, second ? backward(second) : onward.then(() => backward(first))]);

  const mayFail = (test: TestIndex): boolean => red.has(test) || flaky.has(test) || suspects.has(test);
  const isAsBefore = ({ end, hookError, failures, seconds }: Pass): boolean =>
    end !== null &&
    hookError === null &&
    [...failures.keys()].every(mayFail) &&
    stale.every((test) => seconds.has(test) && (failures.has(test) || !red.has(test)));
  if (!fresh.every(isAsBefore)) return undefined;

  const [forward, reversed] = [
    new Pass({ notes: joinNotes(earlier.forward, splitNotes(fresh[0].outcome.notes), order) }),
    new Pass({ notes: joinNotes(earlier.reversed, splitNotes(fresh[1].outcome.notes), order.toReversed()) }),
  ];
  // If the test that filled a memo is gone, another fills it now, and we cannot tell which.
  if (earlier.varying.some((probe) => !forward.reach.has(probe) && !reversed.reach.has(probe))) return undefined;
  for (const probe of earlier.varying) forward.varying.add(probe);
  const { forkable, probed, partial, denied } = earlier;
  const stillFlaky = [...flaky].filter((test) => !stale.includes(test) || fresh.some((it) => it.failures.has(test)));
  return { forkable, probed, partial, denied, red, flaky: new Set(stillFlaky), suspects, forward, reversed };
}

const NO_TESTS = { notes: [["done", 0, 0] as const] };
