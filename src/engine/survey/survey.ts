import type { Config } from "../../config/config.js";
import { unframe } from "../workers/frames.js";
import type { Inventory, Knowledge, Limits, Note } from "../workers/protocol.js";
import type { Booted, WorkerPool } from "../workers/pool.js";
import type { Job } from "../workers/job.js";
import type { TestIndex } from "../status.js";
import { Coverage } from "./coverage.js";
import { librariesOf } from "./libraries.js";
import { limitsFrom, toMs } from "./limits.js";
import { Pass } from "./pass.js";
import { findReference, trialFor } from "./reference.js";
import { updatePasses, type EarlierPasses, type Passes } from "./update.js";

/** What the unmutated runs showed. */
export interface Survey extends Passes {
  readonly inventory: Inventory;
  readonly boot: Pass;
  readonly coverage: Coverage;
  readonly loadsGemsEarly: boolean;
  readonly limits: Limits;
  readonly knowledge: Knowledge;
}

/** Surveys `tests`, or all. `recall` is given the pass of the boot, and may return what an earlier run found. */
export async function takeSurvey(
  config: Config,
  pool: WorkerPool,
  booted: Booted,
  tests?: TestIndex[],
  recall?: (boot: Pass) => EarlierPasses | undefined,
): Promise<Survey> {
  const { inventory } = booted;
  const boot = new Pass({ notes: unframe<Note>(inventory.notes) });
  const takesShortcuts = config.confirm !== "all";
  // In the midst of Rails' boot, an early load of a gem would change the order of its initializers.
  const libraries = librariesOf(pool.workspace.root, inventory.files, takesShortcuts && !config.rails);
  const precompiles = takesShortcuts && !inventory.hooksLoads;
  const publish = (passes: Pass[]): Knowledge => {
    const knowledge = { ...knowledgeFrom(booted, passes), libraries: libraries.names, precompiles };
    pool.workspace.store("knowledge", knowledge);
    return knowledge;
  };

  const earlier = booted.probed ? recall?.(boot) : undefined;
  const updated = earlier && (await updatePasses(pool, booted, earlier));
  const passes = updated ?? (await runPasses(config, pool, booted, tests, publish));
  const { forward, reversed, probed } = passes;
  return {
    ...passes,
    knowledge: publish(reversed ? [forward, reversed] : [forward]),
    loadsGemsEarly: libraries.anyGem,
    inventory,
    boot,
    coverage: new Coverage(boot, forward, probed ? reversed : null),
    limits: limitsFrom(config, forward, reversed),
  };
}

/**
 * Runs the tests in the order of the seed, and then in reverse, so each test runs both before and after every other. If
 * only the first test to call a memoized method reaches its code, the two passes differ in coverage. If a test needs
 * another to run first, they differ in its result. `publish` tells the agents what the first pass has shown.
 */
async function runPasses(
  config: Config,
  pool: WorkerPool,
  booted: Booted,
  tests: TestIndex[] | undefined,
  publish: (passes: Pass[]) => void,
): Promise<Passes> {
  const { inventory } = booted;
  const { pass, ...reference } = await findReference(pool.workspace, pool.jobs[0]!, booted, tests);
  const forward = withoutBoot(pass);
  publish([forward]);
  const limits = { ...limitsFrom({ ...config, timeout: null }, forward, null), turns: false };
  const order = [...forward.seconds.keys()];
  const failing = (run: Pass): TestIndex[] =>
    [...run.failures.keys()].filter((test) => !forward.failures.has(test) && !reference.flaky.has(test));
  const replay = async (job: Job, tests: TestIndex[]): Promise<Pass> =>
    withoutBoot(new Pass(await job.run({ ...trialFor(reference), tests, limits, record: true })));

  // Two jobs run the reverse pass at the same time (the `twins`). That shows which tests clash over something outside
  // their views, such as a port or a database.
  const jobs = pool.jobs.slice(0, 2);
  const inReverse = (): Promise<Pass[]> => Promise.all(jobs.map((job) => replay(job, order.toReversed())));
  const troubled = (runs: Pass[]): boolean => runs.some((run) => !run.end || failing(run).length > 0);
  let twins = await inReverse();
  if (troubled(twins) && reference.forkable && inventory.threads > 0 && troubled([await replay(jobs[0]!, order)])) {
    reference.forkable = false;
    twins = await inReverse();
  }
  const reversed = twins.length > 1 && troubled(twins) ? await replay(jobs[0]!, order.toReversed()) : twins[0]!;

  const suspects = new Map<TestIndex, "order" | "parallel">();
  for (const test of twins.flatMap(failing)) suspects.set(test, "parallel");
  for (const test of failing(reversed)) suspects.set(test, "order");
  return { ...reference, forward, reversed: reversed.end ? reversed : null, suspects };
}

/** If a fork booted for itself, its notes start with those of the boot. We have those already, so this drops them. */
function withoutBoot(pass: Pass): Pass {
  const { notes } = pass.outcome;
  const booted = notes.findIndex((note) => note[0] === "booted");
  return booted > 0 ? new Pass({ notes: notes.slice(booted) }) : pass;
}

function knowledgeFrom(
  { inventory, seconds }: Booted,
  passes: readonly Pass[],
): Omit<Knowledge, "libraries" | "precompiles"> {
  const slowest = (test: TestIndex): number => Math.max(...passes.map((pass) => pass.seconds.get(test) ?? 0));
  const inHooks = (pass: Pass): number =>
    [...pass.seconds.values()].reduce((rest, own) => rest - own, pass.end!.seconds);
  return {
    ids: inventory.tests.map((test) => test.id),
    seed: inventory.seed,
    testMs: inventory.tests.map((_, test) => toMs(slowest(test))),
    hookMs: toMs(Math.max(0, ...passes.map(inHooks))),
    turns: inventory.tests.map((_, test) => Math.max(...passes.map((pass) => pass.turns.get(test) ?? 0))),
    depth: Math.max(...passes.map((pass) => pass.depth)),
    hitsElsewhere: passes.some((pass) => pass.hitInChildren.size > 0),
    bootMs: toMs(seconds),
    bootFiles: inventory.files,
    lazyFiles: [...new Set(passes.flatMap((pass) => pass.lazyFiles))],
    catchesFailures: passes.some(({ failedAssertions, failures }) =>
      [...failedAssertions].some((test) => test === null || !failures.has(test)),
    ),
  };
}
