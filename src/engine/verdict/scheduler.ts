import { setImmediate } from "node:timers/promises";
import type { Subject } from "../../subjects/subject.js";
import type { Cache } from "../cache/cache.js";
import { verdictUnguarded } from "../hazards.js";
import { Descriptions } from "../planning/description.js";
import { sharedPausePoints } from "../planning/pause-points.js";
import { ConstantReaders } from "../planning/readers.js";
import { SkippableFiles } from "../planning/skippable-files.js";
import { Warnings } from "../planning/warnings.js";
import type { LoggedStep, RunEvent, RunState, SubjectState } from "../state.js";
import type { FileProbes } from "../survey/probes.js";
import { kindAfter, kindFrom, Reliability, RUNS_TO_DIAGNOSE } from "../survey/reliability.js";
import type { Survey } from "../survey/survey.js";
import { UsualHits } from "../survey/usual-hits.js";
import type { Job } from "../workers/job.js";
import type { WorkerPool } from "../workers/pool.js";
import { RunEvidence } from "./evidence.js";
import { ForkRunner } from "./fork-runner.js";
import { RejudgeQueue } from "./rejudge-queue.js";
import { SubjectJudge, type RunContext } from "./subject-judge.js";
import type { Task, Work } from "./work.js";

/** A planner holds lookups over its subject's tree, so only those of the latest subjects are kept. */
const SUBJECTS_KEPT = 64;

/** A fork of a paused parent takes about a quarter of a boot. */
const SECONDS_PER_BOOT_MS = 0.25 / 1000;

/** Keeps every job busy with mutations until all have their verdicts. */
export class Scheduler {
  private readonly run: RunContext;
  private readonly rejudge = new RejudgeQueue();
  private readonly open = new Map<SubjectState, SubjectJudge>();

  constructor(
    private readonly state: RunState,
    private readonly pool: WorkerPool,
    probes: ReadonlyMap<string, FileProbes>,
    survey: Survey,
    private readonly cache: Cache | null,
    private readonly emit: (event: RunEvent) => void,
  ) {
    const [{ config }, parallel] = [state, pool.jobs.length > 1];
    const reliability = new Reliability(state.red, state.unreliable, (test) => this.rejudge.doubt(test));
    const descriptions = new Descriptions(survey.inventory.tests);
    const skippable = new SkippableFiles(pool.workspace.root, survey);
    const readers = new ConstantReaders(pool.workspace.root, survey, probes);
    const pausePoints = sharedPausePoints(survey, probes);
    this.run = {
      planning: { config, probes, survey, descriptions, reliability, pausePoints, readers, skippable },
      evidence: new RunEvidence(reliability, parallel),
      forks: new ForkRunner(survey, new UsualHits(survey, probes), reliability, state.timings, parallel),
      warnings: new Warnings(config),
    };
  }

  async judgeAll(work: Work): Promise<void> {
    const { jobs } = this.pool;
    try {
      await this.markUnreliableTests(jobs[0]!);
      const isChanged = ({ subject }: SubjectState): boolean => this.cache?.isChanged(subject) ?? false;
      work.arrange?.({ isChanged, cost: ({ subject }) => this.costOf(subject) });
      await Promise.all(jobs.map((job) => this.keepBusy(job, work)));
      const leaks = this.run.evidence.batches.remark();
      if (leaks) this.emit({ type: "remark", text: leaks });
      await work.afterwards?.(this.run.planning.survey, (trial) =>
        this.run.forks.run(jobs[0]!, trial, false, "checks"),
      );
    } finally {
      this.run.warnings.close();
    }
  }

  /**
   * Marks the tests that the survey found unreliable. One that failed in reverse order, or beside another job, first
   * runs by itself several times to find out why.
   */
  private async markUnreliableTests(job: Job): Promise<void> {
    const { survey, reliability } = this.run.planning;
    for (const test of survey.flaky) reliability.mark(test, "flaky");
    for (const [test, suspected] of survey.suspects) {
      let failures = 0;
      for (let run = 0; run < RUNS_TO_DIAGNOSE; run++) {
        const { result } = await this.run.forks.fork(job, { rule: "diagnosis", code: "original", tests: [test] });
        if (result.is !== "passed") failures++;
      }
      reliability.mark(test, kindAfter(undefined, kindFrom(failures, suspected), this.run.evidence.parallel));
    }
  }

  private costOf(subject: Subject): number {
    const { survey, probes } = this.run.planning;
    const tests = survey.coverage.testsAt(probes.get(subject.file.source.path)!.of(subject).inside.slice(0, 1));
    return tests.reduce((sum, test) => sum + (survey.forward.seconds.get(test) ?? 0), 0);
  }

  private async keepBusy(job: Job, work: Work): Promise<void> {
    for (;;) {
      await setImmediate(); // A long row of verdicts that need no fork would keep signals and the live view waiting.
      const again = this.rejudge.waiting.shift();
      const task = again ?? (this.state.stopped ? null : await work.next(job.index));
      if (task) await this.judge(job, task, again ? null : work);
      else if (this.rejudge.waiting.length === 0) break;
    }
    this.emit({ type: "job", job: job.index });
  }

  /** A mutation that is judged again does not come from `work`, and its verdict cannot come from the cache. */
  private async judge(job: Job, task: Task, work: Work | null): Promise<void> {
    const { subject, mutation } = task;
    const began = performance.now();
    const judge = this.judgeOf(subject);
    const { planner, evidence } = judge;
    const ignored = verdictUnguarded(this.state, subject.subject);
    const stored = ignored || evidence.neutralFailure || !work ? undefined : this.cache?.lookUp(task, planner);
    const known = ignored ?? (stored?.holds ? stored.verdict : undefined);
    const bootPoint = !known && planner.bootPoint(mutation.mutation);
    if (bootPoint && work?.postpone?.(task, JSON.stringify(bootPoint))) {
      return this.emit({
        type: "postponed",
        mutation,
        seconds: this.run.planning.survey.knowledge.bootMs * SECONDS_PER_BOOT_MS,
      });
    }
    this.emit({ type: "job", job: job.index, subject, mutation });
    const mayStand = this.rejudge.begin(task);
    const log = (step: LoggedStep): void => this.emit({ type: "step", ...task, step });
    const { verdict, trace } = known ? { verdict: known } : await judge.judge(job, mutation.mutation, stored, log);
    mutation.seconds += (performance.now() - began) / 1000;
    if (!mayStand(verdict)) return;
    if (!known) this.cache?.remember(task, planner, trace && verdict, trace?.hit, trace?.tests);
    const previous = mutation.verdict;
    Object.assign(mutation, { verdict, cached: stored?.holds === true });
    this.emit({ type: "verdict", subject, mutation, previous });
  }

  private judgeOf(state: SubjectState): SubjectJudge {
    const judge = this.open.get(state) ?? new SubjectJudge(this.run, state);
    this.open.delete(state);
    this.open.set(state, judge);
    if (this.open.size > SUBJECTS_KEPT + this.pool.jobs.length) this.open.delete(this.open.keys().next().value!);
    return judge;
  }
}
