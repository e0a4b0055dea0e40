import type { Subject } from "../../subjects/subject.js";
import type { SuiteRun } from "../suite-run.js";
import { Examiner, type Examination } from "../observe/examiner.js";
import type { Detail } from "../observe/limits.js";
import { Descriptions } from "../planning/description.js";
import { sharedPausePoints } from "../planning/pause-points.js";
import { ConstantReaders } from "../planning/readers.js";
import { SkippableFiles } from "../planning/skippable-files.js";
import { Warnings } from "../planning/warnings.js";
import type { LoggedStep, MutationState, NeutralFailure, RunState } from "../state.js";
import {
  isKill,
  renumbered,
  renumberedObservation,
  type Observation,
  type TestIndex,
  type Verdict,
} from "../status.js";
import { kindAfter, kindFrom, Reliability, RUNS_TO_DIAGNOSE, type Unreliability } from "../survey/reliability.js";
import { UsualHits } from "../survey/usual-hits.js";
import type { ExclusiveLock } from "../workers/exclusive-lock.js";
import type { Result } from "../workers/outcome.js";
import { findCulprit } from "./culprit.js";
import { RunEvidence } from "./evidence.js";
import { ForkRunner } from "./fork-runner.js";
import { SubjectJudge, type RunContext } from "./subject-judge.js";
import type { BootedSuite, Task } from "./work.js";

/** A planner holds lookups over its subject's tree, so only those of the latest subjects are kept. */
const SUBJECTS_KEPT = 64;
/** Finding the test that another depends on costs about one run of the suite. */
const MOST_CULPRITS = 2;

/** What the suites of a run share. */
export interface Shared {
  readonly timings: RunState["timings"];
  readonly lock: ExclusiveLock;
  readonly onMark: (test: TestIndex, kind: Unreliability) => void;
}

/** What one suite has to do for a mutation. */
export interface Pending {
  /** Whether the cache has the verdict. */
  readonly isCached: boolean;
  /** Whether only a kill will be final. */
  readonly isProvisional: boolean;
  /** Present if the mutation needs a boot. It names the point from which its forks are made. */
  readonly bootPoint: string | undefined;
  judge(job: number, log: (step: LoggedStep) => void): Promise<Verdict>;
}

/**
 * Judges mutations by the tests of one suite. The suite numbers its tests from 0, and the run numbers them from
 * `offset`. All that leaves this class has the run's numbers.
 */
export class SuiteJudge {
  readonly context: RunContext;
  private readonly open = new Map<Subject, SubjectJudge>();
  /** The survivors of a first try whose confirmation is put off. */
  private readonly unconfirmed = new Map<MutationState, Verdict>();
  /** The cache takes a verdict only once it knows the whole survey, so the kills of a preview wait here. */
  private readonly unstored = new Map<
    MutationState,
    { task: Task; verdict: Verdict; tests?: readonly TestIndex[] | undefined }
  >();

  constructor(
    readonly run: SuiteRun,
    readonly offset: number,
    { timings, lock, onMark }: Shared,
  ) {
    const { pool, probes, survey } = run;
    const [{ config, root }, parallel] = [pool.workspace, pool.jobs.length > 1];
    const reliability = new Reliability([...survey.red.keys()], (test, kind) => onMark(test + offset, kind));
    const descriptions = new Descriptions(survey.inventory.tests);
    const [skippable, readers] = [new SkippableFiles(root, survey), new ConstantReaders(root, survey, probes)];
    const pausePoints = sharedPausePoints(survey, probes);
    this.context = {
      planning: { config, probes, survey, descriptions, reliability, pausePoints, readers, skippable },
      evidence: new RunEvidence(reliability, parallel),
      forks: new ForkRunner(survey, new UsualHits(survey, probes), reliability, timings, parallel, lock),
      warnings: new Warnings(config),
    };
    run.cache?.learn(survey, reliability);
  }

  /**
   * Marks the tests that the survey found unreliable. One that failed in reverse order, or beside another job, first
   * runs by itself several times to find out why. In a slow suite we leave that until it fails a control. After a new
   * survey, this returns remarks that name the tests which the first few depend on.
   */
  async markUnreliableTests(): Promise<string[]> {
    const { planning, forks, evidence } = this.context;
    const { survey, reliability } = planning;
    const run = async (tests: readonly TestIndex[]): Promise<Result> =>
      (await forks.fork(this.run.pool.jobs[0]!, { rule: "diagnosis", code: "original", tests })).result;
    const remarks: string[] = [];
    let searches = survey.hasEarlier ? 0 : MOST_CULPRITS;
    for (const test of survey.flaky) reliability.mark(test, "flaky");
    for (const [test, suspected] of survey.isSlow ? [] : survey.suspects) {
      let failures = 0;
      for (let turn = 0; turn < RUNS_TO_DIAGNOSE; turn++) if ((await run([test])).is !== "passed") failures++;
      const kind = kindAfter(undefined, kindFrom(failures, suspected), evidence.parallel);
      if (kind === "order" && searches-- > 0) {
        const culprit = await findCulprit(test, failures > 0, [...survey.forward.seconds.keys()], run);
        const [own, other] = [test, culprit].map((it) => survey.inventory.tests[it ?? -1]?.id);
        if (other)
          remarks.push(`${own} ${failures > 0 ? "fails alone, but passes" : "fails"} if ${other} has run before it.`);
      }
      reliability.mark(test, kind);
    }
    return remarks;
  }

  /** Stores the kills of the preview. They hold unless their killers have since come into doubt. */
  keepKillsOf(preview: SuiteJudge): void {
    for (const { task, verdict, tests } of preview.unstored.values()) {
      this.run.cache?.remember(task, this.judgeOf(task.subject.subject).planner, verdict, undefined, tests);
    }
  }

  /** Takes back a kill whose killer has come into doubt, so that no later run finds it if this one ends early. */
  withdraw(task: Task): void {
    this.unstored.delete(task.mutation);
    this.run.cache?.withdraw(task);
  }

  get booted(): BootedSuite {
    return { survey: this.run.survey, context: this.context, jobs: this.run.pool.jobs };
  }

  /** Records the calls of a subject with and without these mutations, which have their verdicts. */
  async examine(
    job: number,
    subject: Subject,
    mutations: readonly MutationState[],
    detail: Detail,
  ): Promise<Map<MutationState, Examination>> {
    if (mutations.length === 0) return new Map();
    const examiner = new Examiner(this.context, this.offset, subject, this.judgeOf(subject).planner, detail);
    return examiner.examine(this.run.pool.jobs[job]!, mutations);
  }

  /** Returns null if an earlier run's recording showed nothing, and undefined if there was none. */
  storedObservation(task: Task): Observation | null | undefined {
    const stored = this.run.cache?.observationOf(task);
    return stored && renumberedObservation(stored, (test) => test + this.offset);
  }

  storeObservation(task: Task): void {
    const { observation } = task.mutation;
    this.run.cache?.addObservation(
      task,
      observation && renumberedObservation(observation, (test) => test - this.offset),
    );
  }

  /** The seconds that the tests of a subject take. */
  costOf(subject: Subject): number {
    const { survey, probes } = this.run;
    const tests = survey.coverage.testsAt(probes.get(subject.file.source.path)!.of(subject).inside.slice(0, 1));
    return tests.reduce((sum, test) => sum + (survey.forward.seconds.get(test) ?? 0), 0);
  }

  testsOf(subject: Subject): readonly TestIndex[] {
    return this.shifted(this.judgeOf(subject).planner.selection.selected);
  }

  neutralFailureOf(subject: Subject): NeutralFailure | null {
    const failure = this.judgeOf(subject).neutralFailure;
    return failure && { ...failure, test: failure.test === null ? null : failure.test + this.offset };
  }

  /** A mutation that is judged `again` gets no verdict from the cache. With `mayPutOff`, a slow confirmation waits. */
  begin(task: Task, again: boolean, mayPutOff: boolean): Pending {
    const [{ cache, pool, survey }, { mutation }] = [this.run, task.mutation];
    const subject = this.judgeOf(task.subject.subject);
    const { planner } = subject;
    const stored = subject.evidence.neutralFailure || again ? undefined : cache?.lookUp(task, planner);
    const tried = this.unconfirmed.get(task.mutation);
    const isCached = stored?.holds === true;
    const isProvisional = survey.isPreview || (mayPutOff && !isCached && planner.confirmsSlowly(mutation, stored));
    const judge = async (job: number, log: (step: LoggedStep) => void): Promise<Verdict> => {
      if (stored?.holds) return stored.verdict;
      const logShifted = (step: LoggedStep): void => log(this.shiftedStep(step));
      const former = tried ? { verdict: tried } : stored;
      const { verdict, trace } = await subject.judge(pool.jobs[job]!, mutation, former, isProvisional, logShifted);
      if (isProvisional && !isKill(verdict.status)) this.unconfirmed.set(task.mutation, verdict);
      else if (survey.isPreview) this.unstored.set(task.mutation, { task, verdict, tests: trace?.tests });
      else cache?.remember(task, planner, trace && verdict, tried ? undefined : trace?.hit, trace?.tests);
      return verdict;
    };
    return {
      isCached,
      isProvisional,
      bootPoint: isCached ? undefined : JSON.stringify(planner.bootPoint(mutation)),
      judge: async (job, log) => renumbered(await judge(job, log), (test) => test + this.offset, this.shifted),
    };
  }

  private readonly shifted = (tests: readonly TestIndex[]): readonly TestIndex[] =>
    this.offset === 0 ? tests : tests.map((test) => test + this.offset);

  private shiftedStep({ fork, test, ...step }: LoggedStep): LoggedStep {
    return {
      ...step,
      ...(fork && { fork: { ...fork, tests: fork.tests && this.shifted(fork.tests) } }),
      ...(typeof test === "number" && { test: test + this.offset }),
    };
  }

  private judgeOf(subject: Subject): SubjectJudge {
    const judge = this.open.get(subject) ?? new SubjectJudge(this.context, subject);
    this.open.delete(subject);
    this.open.set(subject, judge);
    if (this.open.size > SUBJECTS_KEPT + this.run.pool.jobs.length) this.open.delete(this.open.keys().next().value!);
    return judge;
  }
}
