import type { Task } from "../../engine/verdict/work.js";
import type { RunEvent } from "../../engine/state.js";
import type { Presence } from "./messages.js";
import { WaitTimer } from "./wait-timer.js";

const SILENT_SECONDS = 5;

/** Which workers live, and what their jobs are on. It goes by beats that change, as machines' clocks differ. */
export class LiveWorkers {
  /** Why the last worker that gave up did so. */
  lastWords: string | null = null;
  private readonly known = new Map<string, { beat: number; silence: WaitTimer | null }>();
  private shown: (string | null)[] = [];

  constructor(
    private readonly tasks: ReadonlyMap<string, Task>,
    private readonly emit: (event: RunEvent) => void,
  ) {}

  /** Gives how many workers live, and whether any has given a sign since the last time. */
  update(presences: readonly (readonly [string, Presence])[]): { living: number; stirred: boolean } {
    const living: Presence[] = [];
    let stirred = false;
    for (const [worker, presence] of presences.toSorted(([a], [b]) => (a < b ? -1 : 1))) {
      const { beat, left } = presence;
      if (left) this.lastWords = `${worker}: ${left}`;
      // One that is seen for the first time may have died long ago.
      const isNew = !left && (this.known.get(worker)?.beat ?? beat) !== beat;
      if (isNew || !this.known.has(worker))
        this.known.set(worker, { beat, silence: isNew ? new WaitTimer(SILENT_SECONDS) : null });
      if (!left && this.known.get(worker)!.silence?.isOver() === false) living.push(presence);
      stirred ||= isNew;
    }
    this.show(living.flatMap(({ jobs }) => jobs));
    return { living: living.length, stirred };
  }

  private show(jobs: (string | null)[]): void {
    for (let job = 0; job < Math.max(jobs.length, this.shown.length); job++) {
      if (jobs[job] !== this.shown[job]) this.emit({ type: "job", job, ...this.tasks.get(jobs[job] ?? "") });
    }
    this.shown = jobs;
  }
}
