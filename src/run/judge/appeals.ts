import type { Job } from "../job.js";
import type { Task } from "../schedule.js";
import type { TestIndex, Verdict } from "../verdict.js";
import type { Disturbance } from "./forks.js";

interface Ruling {
  readonly task: Task;
  readonly job: Job;
  /** Null while it is being judged. */
  ended: number | null;
  killer: TestIndex | null;
  /** The tests that came into doubt while it was being judged. */
  readonly doubted: TestIndex[];
  disturbed: boolean;
}

export interface Appeal {
  readonly task: Task;
  readonly alone: boolean;
}

/** Finds the verdicts that must be judged again: their killer is unreliable, or another fork's files were in the way. */
export class Appeals {
  readonly waiting: Appeal[] = [];
  private rulings: Ruling[] = [];
  private readonly open = new Set<Ruling>();

  /** Returns what to call with the verdict. That says whether the verdict can stand for now. */
  begin(task: Task, job: Job, alone: boolean): (verdict: Verdict) => boolean {
    const ruling: Ruling = { task, job, ended: null, killer: null, doubted: [], disturbed: false };
    this.open.add(ruling);
    return (verdict) => {
      this.open.delete(ruling);
      ruling.ended = performance.now();
      ruling.killer = killerOf(verdict);
      const disturbed = ruling.disturbed && !alone;
      const stands = !disturbed && !ruling.doubted.some((test) => test === ruling.killer);
      if (!stands) this.waiting.push({ task, alone: alone || disturbed });
      else this.rulings.push(alone ? { ...ruling, ended: -Infinity } : ruling);
      return stands;
    };
  }

  doubt(test: TestIndex): void {
    for (const ruling of this.open) ruling.doubted.push(test);
    this.reopen((ruling) => ruling.killer === test, false);
  }

  disturb({ job, from }: Disturbance): void {
    for (const ruling of this.open) ruling.disturbed ||= ruling.job !== job;
    this.reopen((ruling) => ruling.job !== job && ruling.ended! >= from, true);
  }

  private reopen(affected: (ruling: Ruling) => boolean, alone: boolean): void {
    for (const { task } of this.rulings.filter(affected)) this.waiting.push({ task, alone });
    this.rulings = this.rulings.filter((ruling) => !affected(ruling));
  }
}

export function killerOf(verdict: Verdict): TestIndex | null {
  return "by" in verdict ? verdict.by : "test" in verdict ? verdict.test : null;
}
