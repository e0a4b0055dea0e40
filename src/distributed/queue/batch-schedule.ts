import type { Task, Work } from "../../engine/verdict/work.js";
import type { MutationState } from "../../engine/state.js";

/** Hands a worker's jobs the mutations of the batches that it holds. A job stays on one batch until that is empty. */
export class BatchSchedule implements Work {
  private batches: Task[][] = [];
  private readonly batchOfJob = new Map<number, Task[]>();
  private readonly awaited = new Map<MutationState, { readonly judged: Promise<void>; readonly done: () => void }>();
  private readonly waitingJobs: (() => void)[] = [];
  private isClosed = false;

  get isIdle(): boolean {
    return this.awaited.size === 0;
  }

  /** Resolves once all tasks have verdicts, or the schedule is closed. A mutation that comes twice is judged once. */
  async take(tasks: readonly Task[]): Promise<void> {
    if (this.isClosed) return;
    const fresh = tasks.filter(({ mutation }) => mutation.verdict.status === "pending" && !this.awaited.has(mutation));
    for (const { mutation } of fresh) {
      let done!: () => void;
      const judged = new Promise<void>((resolve) => (done = resolve));
      this.awaited.set(mutation, { judged, done });
    }
    this.batches.push(fresh);
    this.wake();
    await Promise.all(tasks.flatMap(({ mutation }) => this.awaited.get(mutation)?.judged ?? []));
  }

  async next(job: number): Promise<Task | null> {
    while (!this.isClosed) {
      this.batches = this.batches.filter((batch) => batch.length > 0);
      const own = this.batchOfJob.get(job);
      const claimed = new Set(this.batchOfJob.values());
      const batch = own?.length ? own : (this.batches.find((other) => !claimed.has(other)) ?? this.batches[0]);
      if (batch) {
        this.batchOfJob.set(job, batch);
        return batch.shift()!;
      }
      await new Promise<void>((wake) => this.waitingJobs.push(wake));
    }
    return null;
  }

  judged(mutation: MutationState): void {
    this.awaited.get(mutation)?.done();
    this.awaited.delete(mutation);
  }

  close(): void {
    this.isClosed = true;
    for (const mutation of [...this.awaited.keys()]) this.judged(mutation);
    this.wake();
  }

  private wake(): void {
    for (const wake of this.waitingJobs.splice(0)) wake();
  }
}
