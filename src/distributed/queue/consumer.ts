import { RunError } from "../../support/errors.js";
import { digest } from "../../engine/cache/digest.js";
import type { Task } from "../../engine/verdict/work.js";
import type { MutationState, RunEvent, RunState } from "../../engine/state.js";
import type { QueueStore } from "./store.js";
import { BatchSchedule } from "./batch-schedule.js";
import { tasksByName } from "./names.js";
import { Outbox } from "./outbox.js";

const SEND_MS = 250;

/** Takes batches from the queue and sends back verdicts, for a worker that has made its mutations. */
export class QueueConsumer {
  readonly schedule = new BatchSchedule();
  /** The name of the mutation that each job is on. */
  readonly jobs: (string | null)[] = [];
  private readonly tasks: ReadonlyMap<string, Task>;
  private readonly names: ReadonlyMap<MutationState, string>;
  private readonly outbox: Outbox;
  private stopTaking: (() => Promise<void>) | undefined;
  private suiteDigest = "";
  private sending: Promise<void> = Promise.resolve();

  constructor(
    private readonly store: QueueStore,
    private readonly state: RunState,
    worker: string,
  ) {
    this.tasks = tasksByName(state);
    this.names = new Map([...this.tasks].map(([name, { mutation }]) => [mutation, name]));
    this.outbox = new Outbox(worker, state, (mutation) => this.names.get(mutation)!);
  }

  /** Whether it is ready to judge, but has no mutation to work on. */
  get isIdle(): boolean {
    return this.stopTaking !== undefined && this.schedule.isIdle;
  }

  /** Begins to take batches. The tests must be known. */
  open(): void {
    if (this.stopTaking) return;
    this.suiteDigest = digest(JSON.stringify(this.state.tests.map(({ id }) => id).sort()));
    this.stopTaking = this.store.consume(this.state.config.jobs, (names) => this.judge(names));
    this.store.connection.repeat(SEND_MS, () => this.send());
  }

  onEvent(event: RunEvent): void {
    if (event.type === "phase" && event.phase === "judge") this.open();
    if (event.type === "verdict" && this.stopTaking) {
      this.outbox.add(event);
      this.schedule.judged(event.mutation);
      this.jobs.forEach((name, job) => name === this.names.get(event.mutation) && (this.jobs[job] = null));
    }
    if (event.type !== "job") return;
    const { job, subject, mutation } = event;
    while (this.jobs.length <= job) this.jobs.push(null);
    this.jobs[job] = mutation ? this.names.get(mutation)! : null;
    // A mutation that has a verdict is being judged again. We take the verdict back, so that the run waits for the new
    // one.
    if (subject && mutation && mutation.verdict.status !== "pending")
      this.outbox.add({ subject, mutation }, { status: "pending" });
  }

  /** Gives up the batches that it holds. The coordinator enqueues again what is left of them. */
  async close(): Promise<void> {
    const stopped = this.stopTaking?.();
    this.schedule.close();
    await stopped;
  }

  /** A batch is done only once Redis has its verdicts. */
  private async judge(names: readonly string[]): Promise<void> {
    const tasks = names.map((name) => this.tasks.get(name) ?? this.unknown(name));
    for (const task of tasks) {
      this.outbox.resendTests(task.subject);
      if (task.mutation.verdict.status !== "pending") this.outbox.add(task);
    }
    await this.schedule.take(tasks);
    await this.send();
  }

  private unknown(name: string): never {
    throw new RunError(
      `The run has the mutation ${name}, which this checkout does not give.\nCheck that plugins and sources are the coordinator's.`,
    );
  }

  /** Messages go out one at a time, so that a revised verdict arrives after the one that it replaces. */
  private send(): Promise<void> {
    return (this.sending = this.sending.then(async () => {
      // A job may be about to judge a mutation again. Two turns of the event loop give it time to say so.
      await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
      const results = this.outbox.results();
      if (!results) return;
      const { seed, tests } = this.state;
      if ((await this.store.offerSuite(this.suiteDigest, { seed, tests: [...tests] })) !== this.suiteDigest) {
        throw new RunError(
          "This machine has other tests than the run's first worker.\nCheck what decides which tests load: the environment, tags, gems.",
        );
      }
      await this.store.post(results);
    }));
  }
}
