import { UsageError } from "../../support/errors.js";
import { noteOf, type Outcome } from "./outcome.js";
import type { Limits } from "./protocol.js";
import type { Job, Trial } from "./job.js";
import type { RunState } from "../state.js";
import type { Survey } from "../survey/survey.js";
import { ExclusiveLock } from "./exclusive-lock.js";
import type { Reliability } from "../verdict/reliability.js";

export interface ForkOptions {
  readonly purpose: "neutral" | "evil" | "check";
  readonly alone?: boolean | undefined;
}

const MORE_TIME = 3;

/** Runs trials under the run's limits, each in its turn. */
export class Forks {
  private readonly lock = new ExclusiveLock();
  private limits: Limits;

  constructor(
    private readonly survey: Survey,
    private readonly reliability: Reliability,
    private readonly timings: RunState["timings"],
    /** Whether there is another job, whose forks can clash with these. */
    readonly parallel: boolean,
  ) {
    this.limits = survey.limits;
  }

  async run(job: Job, trial: Trial, { purpose, alone }: ForkOptions): Promise<Outcome> {
    const { survey, reliability } = this;
    const turn = alone || reliability.needsMachine(trial.tests) ? "alone" : "shared";
    const outcome = await this.lock.take(turn, async () => {
      const from = performance.now();
      const usual = { probes: survey.probed, deferGarbage: true, tolerated: reliability.tolerated(!trial.tests) };
      const outcome = await job.run({ ...usual, limits: this.limits, ...trial });
      this.account(purpose, trial, outcome, (performance.now() - from) / 1000);
      return outcome;
    });
    const portTaken = (it: Outcome): boolean => it.is !== "passed" && noteOf(it.notes, "addressInUse") !== undefined;
    if (turn === "alone" || !this.parallel || !portTaken(outcome) || outcome.is === "passed") return outcome;

    // A test that listens on a fixed port fails while another job has that port.
    const again = await this.run(job, trial, { purpose, alone: true });
    const isNews = outcome.test !== null && !reliability.kindOf(outcome.test);
    if (isNews && !portTaken(again)) reliability.mark(outcome.test, "parallel");
    return again;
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
