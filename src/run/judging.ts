import { Crew } from "./crew.js";
import { Stopped } from "./job.js";
import { Descriptions } from "./judge/description.js";
import { Judge } from "./judge/judge.js";
import { placeProbes } from "./probes/probes.js";
import { pendingOf, type Work } from "./schedule.js";
import type { RunEvent, RunOptions, RunState } from "./state.js";
import { takeSurvey } from "./survey/survey.js";
import { isFinding, type TestIndex } from "./verdict.js";

/** Boots the project, surveys its tests and judges what `work` hands out. No Ruby outlives it. */
export async function judgeMutations(state: RunState, work: Work, { onEvent, signal }: RunOptions): Promise<void> {
  const { config } = state;
  const pending = state.subjects.reduce((count, subject) => count + pendingOf(subject).length, 0);
  const probes = placeProbes(state.subjects.map(({ subject }) => subject));
  const crew = new Crew(config, Math.max(1, Math.min(config.jobs, pending)), probes);
  const stop = (reason: RunState["stopped"]): void => {
    state.stopped ??= reason;
    void crew.stop();
  };
  const interrupt = (): void => stop("interrupt");
  const emit = (event: RunEvent): void => {
    onEvent?.(event);
    if (config.failFast && event.type === "verdict" && isFinding(event.mutation.verdict.status)) stop("fail-fast");
  };
  const phase = async <T>(name: "boot" | "survey", step: () => Promise<T>): Promise<T> => {
    emit({ type: "phase", phase: name });
    const began = performance.now();
    return step().finally(() => (state.timings[name] += (crew.jobs.length * (performance.now() - began)) / 1000));
  };

  signal?.addEventListener("abort", interrupt);
  try {
    const booted = await phase("boot", () => crew.boot(state.notices));
    state.tests = booted.inventory.tests.map(({ id, description, location }) => ({ id, description, location }));
    state.seed = booted.inventory.seed;
    const needed =
      config.select === "description" ? describedTests(state, new Descriptions(booted.inventory.tests)) : undefined;
    const survey = await phase("survey", () => takeSurvey(config, crew, booted, needed));
    state.notices.push(...[...survey.red.keys()].map((test) => `Fails without any mutation: ${state.tests[test]!.id}`));
    emit({ type: "phase", phase: "judge" });
    const untilStopped: Work = { next: (job) => (state.stopped ? null : work.next(job)) };
    await new Judge(state, crew.jobs, probes, survey, emit).judgeAll(untilStopped);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  } finally {
    signal?.removeEventListener("abort", interrupt);
    await crew.stop();
    crew.workspace.remove();
  }
}

function describedTests({ subjects }: RunState, descriptions: Descriptions): TestIndex[] {
  const levels = new Set(subjects.map(({ subject }) => descriptions.select(subject)));
  return [...new Set([...levels].flat())].sort((a, b) => a - b);
}
