import type { Task } from "../../engine/verdict/work.js";
import type { RunEvent } from "../../engine/state.js";
import type { Presence } from "./messages.js";
import { WaitTimer } from "./wait-timer.js";

const SILENT_SECONDS = 5;

/**
 * Tracks which workers are alive, and what their jobs are judging. The clocks of machines differ, so we use no
 * timestamps: a worker is alive while its heartbeat counter keeps changing.
 */
export class LiveWorkers {
  /** Why the last worker that gave up did so. */
  lastFailure: string | null = null;
  private readonly known = new Map<string, { beat: number; silence: WaitTimer | null }>();
  private shown: (string | null)[] = [];

  constructor(
    private readonly tasks: ReadonlyMap<string, Task>,
    private readonly emit: (event: RunEvent) => void,
  ) {}

  /** Returns how many workers are alive, and whether any has sent a heartbeat since the last call. */
  update(presences: readonly (readonly [string, Presence])[]): { living: number; anyBeat: boolean } {
    const living: Presence[] = [];
    let anyBeat = false;
    for (const [worker, presence] of presences.toSorted(([a], [b]) => (a < b ? -1 : 1))) {
      const { beat, left } = presence;
      if (left) this.lastFailure = `${worker}: ${left}`;
      // A worker that we see for the first time may have died long ago, so it counts only once its counter changes.
      const hasNewBeat = !left && (this.known.get(worker)?.beat ?? beat) !== beat;
      if (hasNewBeat || !this.known.has(worker))
        this.known.set(worker, { beat, silence: hasNewBeat ? new WaitTimer(SILENT_SECONDS) : null });
      if (!left && this.known.get(worker)!.silence?.isOver() === false) living.push(presence);
      anyBeat ||= hasNewBeat;
    }
    this.show(living.flatMap(({ jobs }) => jobs));
    return { living: living.length, anyBeat };
  }

  private show(jobs: (string | null)[]): void {
    for (let job = 0; job < Math.max(jobs.length, this.shown.length); job++) {
      if (jobs[job] !== this.shown[job]) this.emit({ type: "job", job, ...this.tasks.get(jobs[job] ?? "") });
    }
    this.shown = jobs;
  }
}
