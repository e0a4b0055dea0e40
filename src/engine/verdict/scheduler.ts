import { setImmediate } from "node:timers/promises";
import type { Cache } from "../cache/cache.js";
import type { Job } from "../workers/job.js";
import type { FileProbes } from "../survey/probes.js";
import { verdictUnguarded } from "../hazards.js";
import type { Workspace } from "../workers/sandbox/workspace.js";
import type { Task, Work } from "./work.js";
import type { RunEvent, RunState, SubjectState } from "../state.js";
import type { Survey } from "../survey/survey.js";
import { Appeals } from "./rejudge-queue.js";
import { SkippableFiles } from "../planning/skippable-files.js";
import { Controls } from "./failures.js";
import type { Court } from "../planning/context.js";
import { Descriptions } from "../planning/description.js";
import { Forks } from "../workers/fork-runner.js";
import { Hearing } from "../planning/planner.js";
import { Reliability } from "./reliability.js";
import { Warnings } from "../planning/warnings.js";

/** Hearings hold lookups over their subject's tree, so only those of the latest subjects are kept. */
const HEARINGS_KEPT = 64;

/** Keeps every job busy with mutations until all have their verdicts. */
export class Judge {
  private readonly court: Court;
  private readonly appeals = new Appeals();
  private readonly hearings = new Map<SubjectState, Hearing>();

  constructor(
    private readonly state: RunState,
    workspace: Workspace,
    private readonly jobs: readonly Job[],
    probes: ReadonlyMap<string, FileProbes>,
    survey: Survey,
    private readonly cache: Cache | null,
    private readonly emit: (event: RunEvent) => void,
  ) {
    const { config } = state;
    const reliability = new Reliability(survey, state.unreliable, (test) => this.appeals.doubt(test));
    const forks = new Forks(survey, reliability, state.timings, jobs.length > 1);
    const controls = new Controls(survey, forks, reliability);
    const descriptions = new Descriptions(survey.inventory.tests);
    const bystanders = new SkippableFiles(workspace.root, survey);
    const warnings = new Warnings(config);
    this.court = { config, probes, survey, descriptions, reliability, bystanders, forks, controls, warnings };
  }

  async judgeAll(work: Work): Promise<void> {
    const { survey, controls } = this.court;
    try {
      for (const [test, suspicion] of survey.suspects) await controls.examine(this.jobs[0]!, test, suspicion);
      await Promise.all(this.jobs.map((job) => this.keepBusy(job, work)));
      await work.afterwards?.(this.court, this.jobs[0]!);
    } finally {
      this.court.warnings.close();
    }
  }

  private async keepBusy(job: Job, work: Work): Promise<void> {
    for (;;) {
      await setImmediate(); // Verdicts that need no fork would keep signals and the live view waiting.
      const appeal = this.appeals.waiting.shift();
      const task = appeal ?? (await work.next(job.index));
      if (task) await this.judgeOne(job, task, appeal !== undefined);
      else if (this.appeals.waiting.length === 0) break;
    }
    this.emit({ type: "job", job: job.index });
  }

  private async judgeOne(job: Job, task: Task, again: boolean): Promise<void> {
    const { subject, mutation } = task;
    const began = performance.now();
    this.emit({ type: "job", job: job.index, subject, mutation });
    const stands = this.appeals.begin(task);
    const hearing = this.hearingOf(subject);
    const cache = again ? null : this.cache;
    const ignored = verdictUnguarded(this.state, subject.subject);
    const recalled = ignored ? undefined : cache?.recall(subject.subject, mutation.mutation, hearing);
    const known = ignored ?? recalled;
    const judgement = known
      ? { verdict: known, forked: false }
      : await hearing.judge(job, mutation.mutation, cache?.guess(subject.subject, mutation.mutation, hearing));
    const { verdict } = judgement;
    mutation.seconds += (performance.now() - began) / 1000;
    if (!stands(verdict)) return;
    if (!known) this.cache?.remember(subject.subject, mutation.mutation, judgement);
    const previous = mutation.verdict;
    mutation.cached = Boolean(recalled);
    mutation.verdict = verdict;
    this.emit({ type: "verdict", subject, mutation, previous });
  }

  private hearingOf(subject: SubjectState): Hearing {
    const hearing = this.hearings.get(subject) ?? new Hearing(this.court, subject);
    this.hearings.delete(subject);
    this.hearings.set(subject, hearing);
    if (this.hearings.size > HEARINGS_KEPT + this.jobs.length) this.hearings.delete(this.hearings.keys().next().value!);
    return hearing;
  }
}
