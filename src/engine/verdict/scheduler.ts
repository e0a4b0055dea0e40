import { setImmediate } from "node:timers/promises";
import type { Subject } from "../../subjects/subject.js";
import type { Cache } from "../cache/cache.js";
import { verdictUnguarded } from "../hazards.js";
import type { PlanningContext } from "../planning/context.js";
import { Descriptions } from "../planning/description.js";
import { NEUTRAL } from "../planning/insertion.js";
import { sharedPausePoints } from "../planning/pause-points.js";
import { Planner, type Former } from "../planning/planner.js";
import { ConstantReaders } from "../planning/readers.js";
import { SkippableFiles } from "../planning/skippable-files.js";
import { Warnings } from "../planning/warnings.js";
import type { LoggedStep, RunEvent, RunState, SubjectState } from "../state.js";
import { killerOf, type TestIndex, type Verdict } from "../status.js";
import { probesHitIn } from "../survey/pass.js";
import type { FileProbes, Probe } from "../survey/probes.js";
import { kindAfter, kindFrom, Reliability, RUNS_TO_DIAGNOSE } from "../survey/reliability.js";
import type { Survey } from "../survey/survey.js";
import { UsualHits } from "../survey/usual-hits.js";
import type { Job } from "../workers/job.js";
import { noteOf } from "../workers/outcome.js";
import type { WorkerPool } from "../workers/pool.js";
import { Evidence, RunEvidence } from "./evidence.js";
import { ForkRunner, type Forked } from "./fork-runner.js";
import { judgeMutation } from "./loop.js";
import { RejudgeQueue } from "./rejudge-queue.js";
import type { ForkSpec } from "./steps.js";
import type { Task, Work } from "./work.js";

/** What is kept of a subject while its mutations are judged. */
interface OpenSubject {
  readonly planner: Planner;
  readonly evidence: Evidence;
}

interface Judged {
  readonly verdict: Verdict;
  /** Whether any fork ran the mutation. */
  readonly ran: boolean;
  /**
   * The probes that those forks hit, outside the subject. Undefined if a fork had none. A file that loads only
   * once tests run has none either.
   */
  readonly hit?: ReadonlySet<Probe> | undefined;
  /** The tests of the last of those forks: none if the project did not load, and undefined for the whole suite. */
  readonly tests?: readonly TestIndex[] | undefined;
}

/** A planner holds lookups over its subject's tree, so only those of the latest subjects are kept. */
const SUBJECTS_KEPT = 64;

/** Keeps every job busy with mutations until all have their verdicts. */
export class Scheduler {
  private readonly planning: PlanningContext;
  private readonly evidence: RunEvidence;
  private readonly forks: ForkRunner;
  private readonly warnings: Warnings;
  private readonly rejudge = new RejudgeQueue();
  private readonly open = new Map<SubjectState, OpenSubject>();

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
    this.planning = { config, probes, survey, descriptions, reliability, pausePoints, readers, skippable };
    this.evidence = new RunEvidence(reliability, parallel);
    this.forks = new ForkRunner(survey, new UsualHits(survey, probes), reliability, state.timings, parallel);
    this.warnings = new Warnings(config);
  }

  async judgeAll(work: Work): Promise<void> {
    const { jobs } = this.pool;
    try {
      await this.markUnreliableTests(jobs[0]!);
      const isChanged = ({ subject }: SubjectState): boolean => this.cache?.isChanged(subject) ?? false;
      work.arrange?.({ isChanged, cost: ({ subject }) => this.costOf(subject) });
      await Promise.all(jobs.map((job) => this.keepBusy(job, work)));
      const leaks = this.evidence.batches.notice((test) => this.state.tests[test]!.id);
      if (leaks) this.state.notices.push(leaks);
      await work.afterwards?.(this.planning.survey, (trial) => this.forks.run(jobs[0]!, trial, false, "checks"));
    } finally {
      this.warnings.close();
    }
  }

  /**
   * Marks the tests that the survey found unreliable. One that failed in reverse order, or beside another job, first
   * runs by itself several times to find out why.
   */
  private async markUnreliableTests(job: Job): Promise<void> {
    const { survey, reliability } = this.planning;
    for (const test of survey.flaky) reliability.mark(test, "flaky");
    for (const [test, suspected] of survey.suspects) {
      let failures = 0;
      for (let run = 0; run < RUNS_TO_DIAGNOSE; run++) {
        const { result } = await this.forks.fork(job, { rule: "diagnosis", code: "original", tests: [test] });
        if (result.is !== "passed") failures++;
      }
      reliability.mark(test, kindAfter(undefined, kindFrom(failures, suspected), this.evidence.parallel));
    }
  }

  private costOf(subject: Subject): number {
    const { survey, probes } = this.planning;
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
    const { planner, evidence } = this.openSubject(subject);
    const ignored = verdictUnguarded(this.state, subject.subject);
    const stored = ignored || evidence.neutralFailure || !work ? undefined : this.cache?.lookUp(task, planner);
    const known = ignored ?? (stored?.holds ? stored.verdict : undefined);
    const bootPoint = !known && planner.bootPoint(mutation.mutation);
    if (bootPoint && work?.postpone?.(task, JSON.stringify(bootPoint))) return;
    this.emit({ type: "job", job: job.index, subject, mutation });
    const mayStand = this.rejudge.begin(task);
    const { verdict, ran, hit, tests } = known
      ? { verdict: known, ran: false }
      : await this.runSteps(job, task, stored);
    mutation.seconds += (performance.now() - began) / 1000;
    if (!mayStand(verdict)) return;
    if (!known) this.cache?.remember(task, planner, ran ? verdict : undefined, hit, tests);
    const previous = mutation.verdict;
    Object.assign(mutation, { verdict, cached: stored?.holds === true });
    this.emit({ type: "verdict", subject, mutation, previous });
  }

  /**
   * Judges one mutation by the loop in loop.ts. `former` is a cached verdict that no longer holds, but still says what
   * to try first.
   */
  private async runSteps(job: Job, task: Task, former?: Former): Promise<Judged> {
    const [{ subject }, { mutation }] = [task.subject, task.mutation];
    const { planner, evidence } = this.openSubject(task.subject);
    const reach = planner.selection.reachOf(mutation);
    const formerKiller = former ? killerOf(former.verdict) : null;
    if (formerKiller !== null) planner.order.learn(formerKiller, reach.probe);
    let ran = false;
    let hit: Set<Probe> | undefined = new Set();
    let tests: ForkSpec["tests"];
    const verdict = await judgeMutation({
      evidence,
      plan: () => planner.plan(mutation, former),
      fork: async (spec) => {
        const forked = await this.fork(job, task, spec);
        if (spec.code !== "mutation") return forked;
        ran = true;
        tests = noteOf(forked.result.notes, "loadError") ? [] : forked.otherTests ? undefined : spec.tests;
        const probes = probesHitIn(forked.result.notes);
        // A fork that died or was killed may not have noted what it hit.
        const isSilent = probes.length === 0 && /timeout|crashed/.test(forked.result.is);
        if (spec.insertion !== "swap" || !this.planning.survey.probed || isSilent) hit = undefined;
        for (const probe of probes) hit?.add(probe);
        return forked;
      },
      changesWarnings: () => this.warnings.changedBy(subject, mutation, reach.heard!),
      log: (step: LoggedStep) => this.emit({ type: "step", ...task, step }),
    });
    if (verdict.status === "killed" && verdict.by !== null) {
      planner.order.learn(verdict.by, reach.probe);
      if (!reach.keepsState && !reach.atBoot) this.evidence.batches.countKillElsewhere(verdict.by);
    }
    task.subject.neutralFailure = evidence.neutralFailure;
    return { verdict, ran, hit, tests };
  }

  private fork(job: Job, { subject, mutation: { mutation } }: Task, spec: ForkSpec): Promise<Forked> {
    const { planner, evidence } = this.openSubject(subject);
    const change = spec.code === "mutation" ? mutation : NEUTRAL;
    const { rule, insertion, tests } = spec;
    const control = insertion === "swap" &&
      tests &&
      /^(batch|first-try)$/.test(rule) && {
        neutral: planner.inserter.swap(NEUTRAL),
        checked: tests.filter((test) => evidence.neutralPasses("swap", test)),
        steady: tests.filter((test) => this.evidence.batches.isSteady(test)),
      };
    if (rule === "batch")
      return this.forks.batch(job, spec, { swap: planner.inserter.swap(change), control: control || undefined });
    return this.forks.fork(
      job,
      spec,
      insertion && { ...planner.inserter.insert(insertion, change), ...(control && { control }) },
    );
  }

  private openSubject(state: SubjectState): OpenSubject {
    const open = this.open.get(state) ?? this.plannerAndEvidence(state);
    this.open.delete(state);
    this.open.set(state, open);
    if (this.open.size > SUBJECTS_KEPT + this.pool.jobs.length) this.open.delete(this.open.keys().next().value!);
    return open;
  }

  /** If a test that fails in the plain suite reaches the subject, its neutral is known to fail. */
  private plannerAndEvidence(state: SubjectState): OpenSubject {
    const { red } = this.planning.survey;
    const planner = new Planner(this.planning, state.subject);
    const { selected, described, reaching } = planner.selection;
    const test = (described ?? reaching).find((it) => red.has(it));
    state.tests = selected;
    if (test !== undefined) state.neutralFailure = { test, output: red.get(test)! };
    return { planner, evidence: new Evidence(this.evidence, state.subject.file.source.path, state.neutralFailure) };
  }
}
