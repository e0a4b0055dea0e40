import { setImmediate } from "node:timers/promises";
import type { Cache } from "../cache/cache.js";
import type { Job } from "../job.js";
import type { FileProbes } from "../probes/probes.js";
import type { Task, Work } from "../schedule.js";
import type { RunEvent, RunState, SubjectState } from "../state.js";
import type { Survey } from "../survey/survey.js";
import { Appeals, type Appeal } from "./appeals.js";
import { Bystanders } from "./bystanders.js";
import { Controls } from "./controls.js";
import type { Court } from "./court.js";
import { Descriptions } from "./description.js";
import { Forks } from "./forks.js";
import { Hearing } from "./hearing.js";
import { Housekeeping } from "./housekeeping.js";
import { Reliability } from "./reliability.js";
import { Warnings } from "./warnings.js";

/** Hearings hold lookups over their subject's tree, so only those of the latest subjects are kept. */
const HEARINGS_KEPT = 64;

/** Keeps every job busy with mutations until all have their verdicts. */
export class Judge {
  private readonly court: Court;
  private readonly housekeeping: Housekeeping;
  private readonly appeals = new Appeals();
  private readonly hearings = new Map<SubjectState, Hearing>();

  constructor(
    private readonly state: RunState,
    private readonly jobs: readonly Job[],
    probes: ReadonlyMap<string, FileProbes>,
    survey: Survey,
    private readonly cache: Cache | null,
    private readonly emit: (event: RunEvent) => void,
  ) {
    const { config } = state;
    this.housekeeping = new Housekeeping(config.root, survey.effects);
    const reliability = new Reliability(survey, state.unreliable, (test) => this.appeals.doubt(test));
    const forks = new Forks(survey, reliability, this.housekeeping, state.timings, (it) => this.appeals.disturb(it));
    const controls = new Controls(survey, forks, reliability, jobs.length > 1);
    const descriptions = new Descriptions(survey.inventory.tests);
    const bystanders = new Bystanders(config.root, survey);
    const warnings = new Warnings(config);
    this.court = { config, probes, survey, descriptions, reliability, bystanders, forks, controls, warnings };
  }

  async judgeAll(work: Work): Promise<void> {
    const { survey, reliability, controls } = this.court;
    try {
      if (this.jobs.length > 1) for (const test of survey.effects.writers.keys()) reliability.name(test, "parallel");
      for (const [test, suspicion] of survey.suspects) await controls.examine(this.jobs[0]!, test, suspicion);
      await Promise.all(this.jobs.map((job) => this.keepBusy(job, work)));
      await work.afterwards?.(this.court, this.jobs[0]!);
    } finally {
      this.court.warnings.close();
      this.state.notices.push(...this.housekeeping.notices());
    }
  }

  private async keepBusy(job: Job, work: Work): Promise<void> {
    for (;;) {
      await setImmediate(); // Verdicts that need no fork would keep signals and the live view waiting.
      const appeal = this.appeals.waiting.shift();
      const task = appeal?.task ?? (await work.next(job.index));
      if (task) await this.judgeOne(job, task, appeal);
      else if (this.appeals.waiting.length === 0) break;
    }
    this.emit({ type: "job", job: job.index });
  }

  private async judgeOne(job: Job, task: Task, appeal?: Appeal): Promise<void> {
    const alone = appeal?.alone ?? false;
    const { subject, mutation } = task;
    const began = performance.now();
    this.emit({ type: "job", job: job.index, subject, mutation });
    const stands = this.appeals.begin(task, job, alone);
    const hearing = this.hearingOf(subject);
    const recalled = appeal ? undefined : this.cache?.recall(subject.subject, mutation.mutation, hearing);
    const guess = appeal || recalled ? undefined : this.cache?.guess(subject.subject, mutation.mutation, hearing);
    const judgement = recalled
      ? { verdict: recalled, forks: [] }
      : await hearing.judge(job, mutation.mutation, alone, guess);
    const { verdict } = judgement;
    mutation.seconds += (performance.now() - began) / 1000;
    if (!stands(verdict)) return;
    if (!recalled) this.cache?.remember(subject.subject, mutation.mutation, judgement);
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
