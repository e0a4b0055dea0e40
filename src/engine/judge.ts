import { rubyVersion } from "../support/ruby.js";
import { Cache } from "./cache/cache.js";
import { WorkerPool, type Booted } from "./workers/pool.js";
import { Stopped } from "./workers/job.js";
import type { Standby } from "./workers/standby.js";
import { Descriptions } from "./planning/description.js";
import { Scheduler } from "./verdict/scheduler.js";
import { placeProbes } from "./survey/probes.js";
import { sandboxWarning } from "./hazards.js";
import { withWorkspace, type Workspace } from "./workers/sandbox/workspace.js";
import { pendingOf, type Work } from "./verdict/work.js";
import type { RunEvent, RunOptions, RunState } from "./state.js";
import { takeSurvey } from "./survey/survey.js";
import { isFinding, type TestIndex } from "./status.js";

export interface JudgeOptions extends RunOptions {
  /** Under `watch`, this may have jobs that began to boot ahead of the save. */
  readonly standby?: Standby | undefined;
}

/**
 * Boots the project, surveys its tests and judges the mutations that `work` hands out. Each verdict is written into
 * `state`. All Ruby processes that it started have ended when it returns.
 */
export async function judgeMutations(state: RunState, work: Work, options: JudgeOptions): Promise<void> {
  const subjects = state.subjects.map(({ subject }) => subject);
  const pool = await options.standby?.take(state.config, subjects, options.signal);
  if (!pool) return withWorkspace(state.config, subjects, (workspace) => judgeIn(workspace, state, work, options));
  await judgeIn(pool.workspace, state, work, options, pool).finally(() => pool.workspace.remove());
}

/** Does the work of `judgeMutations` in a given workspace. An audit calls it directly, to use the workspace again. */
export async function judgeIn(
  workspace: Workspace,
  state: RunState,
  work: Work,
  options: JudgeOptions,
  begun?: WorkerPool,
): Promise<void> {
  const { config } = state;
  const ruby = await rubyVersion(config.ruby, config.root);
  const pending = state.subjects.reduce((count, subject) => count + pendingOf(subject).length, 0);
  const subjects = state.subjects.map(({ subject }) => subject);
  const probes = placeProbes(subjects);
  const pool = begun ?? new WorkerPool(workspace, Math.max(1, Math.min(config.jobs, pending)), probes);
  begun?.useProbes(probes);
  const warning = sandboxWarning(workspace.sandbox, config);
  state.sandbox = workspace.sandbox.level;
  if (warning) state.notices.push(warning);
  const stop = (reason: RunState["stopped"]): void => {
    state.stopped ??= reason;
    void pool.stop();
  };
  const interrupt = (): void => stop("interrupt");
  const emit = (event: RunEvent): void => {
    options.onEvent?.(event);
    if (config.failFast && isNewFinding(event, options)) stop("fail-fast");
  };
  const phase = async <T>(name: "boot" | "survey", step: () => Promise<T>): Promise<T> => {
    emit({ type: "phase", phase: name });
    const began = performance.now();
    return step().finally(() => (state.timings[name] += (pool.jobs.length * (performance.now() - began)) / 1000));
  };

  let cache: Cache | null = null;
  options.signal?.addEventListener("abort", interrupt);
  try {
    if (options.signal?.aborted) return interrupt();
    const booted = await phase("boot", () => pool.boot(state.notices));
    state.tests = booted.inventory.tests.map(({ id, description, location }) => ({ id, description, location }));
    state.seed = booted.inventory.seed;
    if (booted.probed)
      options.standby?.learn({ config, subjects, probes, inventory: booted.inventory, jobs: pool.jobs.length });
    cache = config.cache ? new Cache(state, workspace, ruby, booted.inventory, probes) : null;

    const tests = neededTests(state, booted);
    const survey = await phase("survey", () =>
      takeSurvey(config, pool, booted, tests, (boot) => cache?.recallSurvey(boot, tests)),
    );
    state.red = [...survey.red.keys()];
    const red = state.red.map((test) => `Fails without any mutation: ${state.tests[test]!.id}`);
    red.push(...survey.denied);
    state.notices.push(...red);
    cache?.learn(survey);
    emit({ type: "phase", phase: "judge" });
    await new Scheduler(state, pool, probes, survey, cache, emit).judgeAll(work);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  } finally {
    options.signal?.removeEventListener("abort", interrupt);
    const stopped = pool.stop();
    cache?.close();
    await stopped;
  }
}

export function isNewFinding(event: RunEvent, { isKnown }: RunOptions): boolean {
  if (event.type !== "verdict") return false;
  return isFinding(event.mutation.verdict.status) && !isKnown?.(event.subject, event.mutation);
}

/** Under `--select description`, only the tests that describe some subject need to be surveyed. */
function neededTests({ config, subjects }: RunState, { inventory }: Booted): TestIndex[] | undefined {
  if (config.select !== "description") return undefined;
  const descriptions = new Descriptions(inventory.tests);
  const levels = new Set(subjects.map(({ subject }) => descriptions.select(subject)));
  return [...new Set([...levels].flat())].sort((a, b) => a - b);
}
