import { UsageError } from "../../process/errors.js";
import { noteOf, type Failure, type Outcome } from "../agent/outcome.js";
import type { Limits } from "../agent/protocol.js";
import type { Job, Trial } from "../job.js";
import type { RunState } from "../state.js";
import type { Survey } from "../survey/survey.js";
import { Turns } from "../turns.js";
import type { Housekeeping } from "./housekeeping.js";
import type { Reliability } from "./reliability.js";

export interface ForkOptions {
  readonly purpose: "neutral" | "evil" | "check";
  readonly alone?: boolean | undefined;
}

/** Since when files that a fork should not have made have been there for other jobs to see. */
export interface Disturbance {
  readonly job: Job;
  readonly from: number;
}

const MORE_TIME = 3;

/** Runs trials under the run's limits, each in its turn, and tidies up after each. */
export class Forks {
  private readonly turns = new Turns();
  private limits: Limits;
  /** When files that a mutation made were last in other jobs' way. */
  private lastDisturbance = -Infinity;
  private readonly starts = new WeakMap<Outcome | Failure, number>();

  constructor(
    private readonly survey: Survey,
    private readonly reliability: Reliability,
    private readonly housekeeping: Housekeeping,
    private readonly timings: RunState["timings"],
    private readonly onDisturbance: (disturbance: Disturbance) => void,
  ) {
    this.limits = survey.limits;
  }

  run(job: Job, trial: Trial, { purpose, alone }: ForkOptions): Promise<Outcome> {
    const { survey, reliability } = this;
    const turn = alone ? "alone" : reliability.turnFor(trial.tests, trial.from !== "boot");
    return this.turns.take(turn, async () => {
      const from = performance.now();
      const outcome = await job.run({
        probes: survey.probed,
        guard: true,
        deferGarbage: true,
        share: survey.forward.startsRuby || survey.boot.startsRuby,
        tolerated: reliability.tolerated(!trial.tests),
        limits: this.limits,
        ...trial,
      });
      this.starts.set(outcome, from);
      const strange = this.housekeeping.after(outcome.notes, (path) => job.locate(trial, path));
      const to = performance.now();
      if (strange && turn !== "alone" && !trial.onDisk) {
        this.lastDisturbance = to;
        this.onDisturbance({ job, from });
      }
      this.account(purpose, trial, outcome, (to - from) / 1000);
      return outcome;
    });
  }

  /** Whether files that a mutation made may have been in the way of the fork that failed so. */
  wasDisturbed(failure: Failure): boolean {
    return this.lastDisturbance >= (this.starts.get(failure) ?? Infinity);
  }

  /** For unmutated tests that ran out of time. If more time is all that they need, every fork gets it from now on. */
  async passesWithMoreTime(job: Job, trial: Trial): Promise<boolean> {
    const { cpu, idle, total } = this.limits;
    if (total)
      throw new UsageError(`The unmutated tests take more than --timeout allows (${total / 1000} s). Raise it.`);
    const limits = { ...this.limits, cpu: cpu! * MORE_TIME, idle: idle! * MORE_TIME };
    const passes = (await this.run(job, { ...trial, limits }, { purpose: "check" })).is === "passed";
    if (passes) this.limits = limits;
    return passes;
  }

  private account(purpose: ForkOptions["purpose"], trial: Trial, outcome: Outcome, seconds: number): void {
    const { timings } = this;
    if (purpose !== "evil") timings[purpose === "neutral" ? "neutrals" : "checks"] += seconds;
    else if (outcome.is === "timeout") timings.timeouts += seconds;
    else {
      const inTests = Math.min(seconds, noteOf(outcome.notes, "done")?.[1] ?? (trial.from === "boot" ? seconds : 0));
      timings[outcome.is === "passed" ? "alive" : "kills"] += inTests;
      timings[trial.from === "boot" ? "forks" : "boot"] += seconds - inTests;
    }
  }
}
