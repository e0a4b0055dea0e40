import { setImmediate } from "node:timers/promises";
import type { SuiteRun } from "../suite-run.js";
import { verdictUnguarded } from "../hazards.js";
import type { Examination } from "../observe/examiner.js";
import type { LoggedStep, MutationState, Provisional, RunEvent, RunState, SubjectState } from "../state.js";
import { isKill, type Observation, type TestIndex, type Verdict } from "../status.js";
import type { Unreliability } from "../survey/reliability.js";
import { ExclusiveLock } from "../workers/exclusive-lock.js";
import { Stopped } from "../workers/job.js";
import { SuiteJudge, type Pending } from "./suite-judge.js";
import { joinVerdicts } from "./join.js";
import { examineFully, observe } from "./observations.js";
import { RejudgeQueue } from "./rejudge-queue.js";
import { Schedule, type Task, type Work } from "./work.js";

/** A fork of a paused parent takes about a sixth of a boot. */
const SECONDS_PER_BOOT_MS = 0.16 / 1000;

export interface SchedulerOptions {
  /** With this, the cache may give the survey, but no verdict. */
  readonly afresh?: boolean;
  /** With this, the calls of each mutation are recorded in full once all have their verdicts, and none is observed. */
  readonly onExamined?: (mutation: MutationState, examination: Examination) => void;
}

/** Keeps every job busy with mutations until all have their verdicts. */
export class Scheduler {
  private readonly rejudge = new RejudgeQueue((task) => this.judges.forEach((judge) => judge.withdraw(task)));
  /** The survivors that need the whole of a slow suite. They come after all else. */
  private readonly unconfirmed: Task[] = [];
  private judges: SuiteJudge[] = [];
  private described = new Set<SubjectState>();
  private ids = "";
  /** A queue's worker or a time budget has no end at which to observe, so there a survivor is observed as it is found. */
  private observesAtOnce = false;

  constructor(
    private readonly state: RunState,
    private readonly emit: (event: RunEvent) => void,
    private readonly options: SchedulerOptions,
  ) {}

  /** After a preview this is called a second time, with the surveys of the whole suites. */
  async judgeAll(runs: readonly SuiteRun[], work: Work): Promise<void> {
    const judges = this.judgesFor(runs);
    this.observesAtOnce = this.observes && !(work instanceof Schedule);
    try {
      for (const judge of judges) {
        for (const text of await judge.markUnreliableTests()) this.emit({ type: "remark", text });
      }
      work.arrange?.({
        isChanged: ({ subject }) => runs[0]!.cache?.isChanged(subject) ?? false,
        cost: ({ subject }) => judges.reduce((sum, judge) => sum + judge.costOf(subject), 0),
      });
      const jobs = Math.min(...runs.map(({ pool }) => pool.jobs.length));
      await Promise.all(Array.from({ length: jobs }, (_, job) => this.keepBusy(job, work)));
      const leaks = judges.map(({ context }) => context.evidence.batches.remark()).find(Boolean);
      if (leaks && !this.isPreview) this.emit({ type: "remark", text: leaks });
      if (!this.isPreview) await this.recordCalls(jobs);
      await work.afterwards?.((test) => judges.findLast(({ offset }) => offset <= test)!.booted);
    } finally {
      for (const { context } of judges) context.warnings.close();
    }
  }

  private get isPreview(): boolean {
    return this.judges.some(({ context }) => context.planning.survey.isPreview);
  }

  private get observes(): boolean {
    return this.state.config.observe && !this.options.onExamined;
  }

  /** This comes after the last verdict, so that it can change none, and so that a subject's survivors share forks. */
  private async recordCalls(jobs: number): Promise<void> {
    const [{ judges, state }, { onExamined }] = [this, this.options];
    const survivorsOf = ({ mutations }: SubjectState): MutationState[] =>
      mutations.filter(({ verdict }) => verdict.status === "alive");
    // The longest recordings come first, so that the jobs end together.
    const waiting = state.subjects.toSorted((a, b) => survivorsOf(b).length - survivorsOf(a).length);
    const keepRecording = async (job: number): Promise<void> => {
      for (let subject; !state.stopped && (subject = waiting.shift());) {
        if (onExamined) (await examineFully(judges, job, subject)).forEach((found, it) => onExamined(it, found));
        else if (this.observes && !this.observesAtOnce) await observe(judges, job, subject, survivorsOf(subject));
      }
    };
    await Promise.all(Array.from({ length: jobs }, (_, job) => keepRecording(job)));
  }

  /** The whole survey may show that a killer of the preview fails with no mutation. Its kills are then judged again. */
  private judgesFor(runs: readonly SuiteRun[]): SuiteJudge[] {
    const { timings, tests, red, unreliable, subjects } = this.state;
    const [previews, ids] = [this.judges, tests.map(({ id }) => id).join("\0")];
    const shared = { timings, lock: new ExclusiveLock(), onMark: this.mark };
    unreliable.length = 0;
    let offset = 0;
    this.judges = runs.map((run) => new SuiteJudge(run, (offset += run.tests.length) - run.tests.length, shared));
    if (ids === this.ids) previews.forEach((preview, place) => this.judges[place]!.keepKillsOf(preview));
    else this.rejudge.doubtAll();
    for (const test of red) this.rejudge.doubt(test);
    const judged = this.described;
    [this.ids, this.described] = [ids, new Set()];
    for (const subject of subjects) if (judged.has(subject)) this.describe(subject);
    return this.judges;
  }

  private readonly mark = (test: TestIndex, kind: Unreliability): void => {
    const { unreliable } = this.state;
    const place = unreliable.findIndex((entry) => entry.test === test);
    unreliable.splice(place < 0 ? unreliable.length : place, 1, { test, kind });
    if (kind !== "order") this.rejudge.doubt(test);
  };

  private async keepBusy(job: number, work: Work): Promise<void> {
    const mayPutOff = work.postpone !== undefined;
    for (;;) {
      await setImmediate(); // A long row of verdicts that need no fork would keep signals and the live view waiting.
      const again = this.rejudge.waiting.shift();
      const task = again ?? (this.state.stopped ? null : await work.next(job));
      const last = task || this.state.stopped ? undefined : this.unconfirmed.shift();
      if (task) await this.judge(job, task, again ? undefined : work, again !== undefined, mayPutOff);
      else if (last) await this.judge(job, last, undefined, false, false);
      else if (this.rejudge.waiting.length === 0) break;
    }
    this.emit({ type: "job", job });
  }

  /** `work` is where the mutation has come from, if it may be given back. One that is judged `again` skips the cache. */
  private async judge(
    job: number,
    task: Task,
    work: Work | undefined,
    again: boolean,
    mayPutOff: boolean,
  ): Promise<void> {
    const { subject, mutation } = task;
    const began = performance.now();
    const ignored = verdictUnguarded(this.state, subject.subject);
    const pending = ignored
      ? []
      : this.judges.map((judge) => judge.begin(task, again || this.options.afresh === true, mayPutOff));
    const place = pending.findIndex(({ bootPoint }) => bootPoint);
    if (place >= 0 && work?.postpone?.(task, pending[place]!.bootPoint!)) {
      const seconds = this.judges[place]!.run.survey.knowledge.bootMs * SECONDS_PER_BOOT_MS;
      return this.emit({ type: "postponed", mutation, seconds });
    }
    this.emit({ type: "job", job, subject, mutation });
    const mayStand = this.rejudge.begin(task);
    const { verdict, cached } = ignored
      ? { verdict: ignored, cached: false }
      : await this.untilKilled(job, task, pending);
    mutation.seconds += (performance.now() - began) / 1000;
    this.describe(subject);
    if (!mayStand(verdict)) return;
    if (isKill(verdict.status) || !pending.some(({ isProvisional }) => isProvisional)) {
      const observation = verdict.status === "alive" ? await this.observeAtOnce(job, task, verdict) : undefined;
      return this.settle(task, verdict, cached, observation);
    }
    if (mutation.verdict.status !== "pending") this.settle(task, { status: "pending" }, false);
    if (!this.isPreview) this.unconfirmed.push(task);
    mutation.provisional = verdict.status as Provisional;
    this.emit({ type: "provisional", subject, mutation });
  }

  /** The verdict counts as cached if the cache had a part in it, and no fork ran. */
  private async untilKilled(
    job: number,
    task: Task,
    pending: readonly Pending[],
  ): Promise<{ verdict: Verdict; cached: boolean }> {
    let forked = false;
    const log = (step: LoggedStep): void => {
      forked ||= step.fork !== undefined;
      this.emit({ type: "step", ...task, step });
    };
    const verdicts: Verdict[] = [];
    for (const each of pending) {
      verdicts.push(await each.judge(job, log));
      if (isKill(verdicts.at(-1)!.status)) break;
    }
    return {
      verdict: joinVerdicts(verdicts),
      cached: !forked && verdicts.some((_, place) => pending[place]!.isCached),
    };
  }

  /** The mutation stays pending meanwhile. An interrupt costs it only its observation. */
  private async observeAtOnce(
    job: number,
    { subject, mutation }: Task,
    verdict: Verdict,
  ): Promise<Observation | undefined> {
    if (!this.observesAtOnce || this.state.config.failFast) return undefined;
    const judged = { ...mutation, verdict };
    await observe(this.judges, job, subject, [judged]).catch((error: unknown) => {
      if (!(error instanceof Stopped)) throw error;
    });
    return judged.observation;
  }

  private settle({ subject, mutation }: Task, verdict: Verdict, cached: boolean, observation?: Observation): void {
    const previous = mutation.verdict;
    Object.assign(mutation, { verdict, cached, observation, provisional: undefined });
    this.emit({ type: "verdict", subject, mutation, previous });
  }

  /** Notes the subject's tests, and the failure of its neutral. One that is not from a test left out says more. */
  private describe(state: SubjectState): void {
    const { subject } = state;
    const failures = this.judges.flatMap((judge) => judge.neutralFailureOf(subject) ?? []);
    const earlier = this.described.has(state) && state.neutralFailure ? [state.neutralFailure] : [];
    state.neutralFailure = [...earlier, ...failures].find(({ leftOut }) => !leftOut) ?? failures[0] ?? null;
    if (this.described.has(state)) return;
    this.described.add(state);
    const lists = this.judges.map((judge) => judge.testsOf(subject));
    state.tests = lists.length === 1 ? lists[0]! : lists.flat();
  }
}
