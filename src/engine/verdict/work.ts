import type { MutationState, SubjectState } from "../state.js";
import type { Survey } from "../survey/survey.js";
import type { Trial } from "../workers/job.js";
import type { Outcome } from "../workers/outcome.js";

export interface Task {
  readonly subject: SubjectState;
  readonly mutation: MutationState;
}

/** Where a run's jobs get their mutations. */
export interface Work {
  /** Null once there is nothing more for this job. */
  next(job: number): Task | null | Promise<Task | null>;
  /** Called after the last verdict, for further forks of the booted project. */
  afterwards?(survey: Survey, run: (trial: Trial) => Promise<Outcome>): Promise<void>;
}

/**
 * Hands out the pending mutations. A job keeps to one subject, as the test that killed one mutation is likely to kill
 * the next. When every subject has been taken, a free job takes mutations from the one that has the most left.
 */
export class Schedule implements Work {
  private readonly subjects: Iterator<SubjectState>;
  private readonly current = new Map<number, Task[]>();

  constructor(subjects: readonly SubjectState[]) {
    this.subjects = subjects.values();
  }

  next(job: number): Task | null {
    while (!this.current.get(job)?.length) {
      const { value: subject, done } = this.subjects.next();
      if (done) return this.help();
      this.current.set(job, pendingOf(subject).reverse());
    }
    return this.current.get(job)!.pop()!;
  }

  private help(): Task | null {
    const [most] = [...this.current.values()].sort((a, b) => b.length - a.length);
    return most?.pop() ?? null;
  }
}

export function pendingOf(subject: SubjectState): Task[] {
  return subject.mutations
    .filter(({ verdict }) => verdict.status === "pending")
    .map((mutation) => ({ subject, mutation }));
}
