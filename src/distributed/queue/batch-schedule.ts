import type { Task, Work } from "../../engine/verdict/work.js";
import type { MutationState } from "../../engine/state.js";

/** Hands a worker's jobs the mutations of the batches that it holds. A job keeps to one batch while that lasts. */
export class BatchSchedule implements Work {
  private lanes: Task[][] = [];
  private readonly laneOf = new Map<number, Task[]>();
  private readonly awaited = new Map<MutationState, { readonly judged: Promise<void>; readonly done: () => void }>();
  private readonly sleepers: (() => void)[] = [];
  private isClosed = false;

  get isIdle(): boolean {
    return this.awaited.size === 0;
  }

  /** Resolves once all have verdicts, or the schedule is closed. A mutation that comes twice is judged once. */
  async take(tasks: readonly Task[]): Promise<void> {
    if (this.isClosed) return;
    const fresh = tasks.filter(({ mutation }) => mutation.verdict.status === "pending" && !this.awaited.has(mutation));
    for (const { mutation } of fresh) {
      let done!: () => void;
      const judged = new Promise<void>((resolve) => (done = resolve));
      this.awaited.set(mutation, { judged, done });
    }
    this.lanes.push(fresh);
    this.wake();
    await Promise.all(tasks.map(({ mutation }) => this.awaited.get(mutation)?.judged));
  }

  async next(job: number): Promise<Task | null> {
    while (!this.isClosed) {
      this.lanes = this.lanes.filter((lane) => lane.length > 0);
      const own = this.laneOf.get(job);
      const claimed = new Set(this.laneOf.values());
      const lane = own?.length ? own : (this.lanes.find((other) => !claimed.has(other)) ?? this.lanes[0]);
      if (lane) {
        this.laneOf.set(job, lane);
        return lane.shift()!;
      }
      await new Promise<void>((wake) => this.sleepers.push(wake));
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
    for (const wake of this.sleepers.splice(0)) wake();
  }
}
