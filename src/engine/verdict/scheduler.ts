import { setImmediate } from "node:timers/promises";
import type { Cache } from "../cache/cache.js";
import { verdictUnguarded } from "../hazards.js";
import type { PlanningContext } from "../planning/context.js";
import { Descriptions } from "../planning/description.js";
import { Planner } from "../planning/planner.js";
import { SkippableFiles } from "../planning/skippable-files.js";
import { Warnings } from "../planning/warnings.js";
import type { LoggedStep, RunEvent, RunState, SubjectState } from "../state.js";
import { killerOf, type Verdict } from "../status.js";
import type { FileProbes } from "../survey/probes.js";
import { kindAfter, kindFrom, Reliability, RUNS_TO_DIAGNOSE } from "../survey/reliability.js";
import type { Survey } from "../survey/survey.js";
import type { Job } from "../workers/job.js";
import type { WorkerPool } from "../workers/pool.js";
import { Evidence, RunEvidence } from "./evidence.js";
import { ForkRunner } from "./fork-runner.js";
import { judgeMutation } from "./loop.js";
import { RejudgeQueue } from "./rejudge-queue.js";
import type { Task, Work } from "./work.js";

/** What is kept of a subject while its mutations are judged. */
interface OpenSubject {
  readonly planner: Planner;
  readonly evidence: Evidence;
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
    this.planning = { config, probes, survey, descriptions, reliability, skippable };
    this.evidence = new RunEvidence(reliability, parallel);
    this.forks = new ForkRunner(survey, reliability, state.timings, parallel);
    this.warnings = new Warnings(config);
  }

  async judgeAll(work: Work): Promise<void> {
    const { jobs } = this.pool;
    try {
      await this.markUnreliableTests(jobs[0]!);
      await Promise.all(jobs.map((job) => this.keepBusy(job, work)));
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

  private async keepBusy(job: Job, work: Work): Promise<void> {
    for (;;) {
      await setImmediate(); // A long row of verdicts that need no fork would keep signals and the live view waiting.
      const again = this.rejudge.waiting.shift();
      const task = again ?? (this.state.stopped ? null : await work.next(job.index));
      if (task) await this.judge(job, task, again ? null : this.cache);
      else if (this.rejudge.waiting.length === 0) break;
    }
    this.emit({ type: "job", job: job.index });
  }

  private async judge(job: Job, task: Task, cache: Cache | null): Promise<void> {
    const { subject, mutation } = task;
    const began = performance.now();
    this.emit({ type: "job", job: job.index, subject, mutation });
    const mayStand = this.rejudge.begin(task);
    const { planner, evidence } = this.openSubject(subject);
    const ignored = verdictUnguarded(this.state, subject.subject);
    const stored = ignored || evidence.neutralFailure ? undefined : cache?.lookUp(task, planner);
    const known = ignored ?? (stored?.holds ? stored.verdict : undefined);
    const { verdict, ran } = known ? { verdict: known, ran: false } : await this.runSteps(job, task, stored?.verdict);
    mutation.seconds += (performance.now() - began) / 1000;
    if (!mayStand(verdict)) return;
    if (!known) this.cache?.remember(task, planner, ran ? verdict : undefined);
    const previous = mutation.verdict;
    Object.assign(mutation, { verdict, cached: stored?.holds === true });
    this.emit({ type: "verdict", subject, mutation, previous });
  }

  /**
   * Judges one mutation by the loop in loop.ts. `former` is a cached verdict that no longer holds, but still says what
   * to try first. `ran` says whether any fork ran the mutation.
   */
  private async runSteps(job: Job, task: Task, former?: Verdict): Promise<{ verdict: Verdict; ran: boolean }> {
    const [{ subject }, { mutation }] = [task.subject, task.mutation];
    const { planner, evidence } = this.openSubject(task.subject);
    const reach = planner.selection.reachOf(mutation);
    const formerKiller = former ? killerOf(former) : null;
    if (formerKiller !== null) planner.order.learn(formerKiller, reach.probe);
    let ran = false;
    const verdict = await judgeMutation({
      evidence,
      plan: () => planner.plan(mutation, former?.status === "alive"),
      fork: (spec) => {
        ran ||= spec.code === "mutation";
        const edits = spec.code === "mutation" ? mutation.edits : [];
        return this.forks.fork(job, spec, spec.insertion && planner.insert(spec.insertion, edits));
      },
      changesWarnings: () => this.warnings.changedBy(subject, mutation, reach.heard!),
      log: (step: LoggedStep) => this.emit({ type: "step", ...task, step }),
    });
    if (verdict.status === "killed" && verdict.by !== null) planner.order.learn(verdict.by, reach.probe);
    task.subject.neutralFailure = evidence.neutralFailure;
    return { verdict, ran };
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
