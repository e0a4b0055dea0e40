import type { Mutation } from "../../mutations/mutation.js";
import { noteOf, type Failure, type Outcome } from "../workers/outcome.js";
import type { Job, Trial } from "../workers/job.js";
import type { SubjectState } from "../state.js";
import type { FileUse } from "../survey/coverage.js";
import type { TestIndex, Verdict } from "../status.js";
import type { Court } from "./context.js";
import type { Way } from "./insertion.js";
import { MOST_ROUNDS, Neutral, upTo } from "../verdict/policy.js";
import { KillOrder } from "./order.js";
import { Selection, type Exposure } from "./selection.js";

export interface Judgement {
  readonly verdict: Verdict;
  /** Present if no test noticed. */
  readonly exposure?: Exposure;
  /** Whether any fork ran with the mutation. */
  readonly forked: boolean;
}

/** The likely verdict, which decides what is tried first. */
export type Guess = { readonly is: "killed"; readonly by: TestIndex } | { readonly is: "alive" };

/** A way to insert, or leaving test files unloaded. */
type Shortcut = Way | "skip";

interface Stage {
  /** Whether it is the first try. */
  readonly first: boolean;
  /** Absent for the whole suite. */
  readonly tests: readonly TestIndex[] | undefined;
  /** The ways that would not show all of the mutation's effects to these tests. */
  readonly barred: readonly Way[];
}

/** Judges the mutations of one subject. Several jobs may share it. */
export class Hearing {
  readonly selection: Selection;
  readonly order: KillOrder;
  private readonly use: FileUse;
  private readonly neutral: Neutral;

  constructor(
    private readonly court: Court,
    private readonly state: SubjectState,
  ) {
    const { subject } = state;
    this.use = court.survey.coverage.fileUse(subject.file.source.path);
    this.selection = new Selection(court, subject, this.use);
    this.order = new KillOrder(court, subject);
    this.neutral = new Neutral(court, subject, this.use, () => this.order.rank(this.selection.reaching));
    state.tests = this.selection.selected;
    const red = (this.selection.universe ?? this.selection.reaching).find((test) => court.survey.red.has(test));
    if (red !== undefined) state.neutralFailure = { test: red, output: court.survey.red.get(red)! };
  }

  async judge(job: Job, mutation: Mutation, guess?: Guess): Promise<Judgement> {
    const barred = new Set<Shortcut>();
    for (let round = 0; round < MOST_ROUNDS && !this.state.neutralFailure; round++) {
      const judgement = await this.tryToJudge(job, mutation, barred, round === 0 ? guess : undefined);
      if (judgement) return judgement;
    }
    return unjudged(this.state.neutralFailure ? "its neutral failed" : "the tests give no steady result without it");
  }

  /** Whether a verdict from elsewhere, with this killer or none, can stand here. */
  accepts(killer: TestIndex | null): boolean {
    if (this.state.neutralFailure) return false;
    const selected = killer === null || (this.selection.universe?.includes(killer) ?? true);
    return selected && !this.court.reliability.tolerated(true).some((test) => test === killer);
  }

  /** Null if something was learnt on the way that calls for a new start. */
  private async tryToJudge(
    job: Job,
    mutation: Mutation,
    barred: Set<Shortcut>,
    guess: Guess | undefined,
  ): Promise<Judgement | null> {
    const exposure = this.selection.exposureOf(mutation);
    if (guess?.is === "killed") this.order.learn(guess.by, exposure.probe);
    let forked = false;
    const tooLate: Way[] = exposure.atBoot ? ["swap"] : [];
    const skips = !barred.has("skip") && !this.court.bystanders.givenUp;
    for await (const stage of this.stages(mutation, exposure, guess?.is === "alive")) {
      const unfit = new Set([...barred, ...stage.barred, ...tooLate]);
      const way = await this.neutral.way(job, unfit);
      if (!way) return this.noWay(barred.size + stage.barred.length > 0);
      const tests = this.testsFor(stage, way, exposure, skips);
      const trial = { ...this.neutral.insert(way, mutation.edits), ...tests, repeat: true };
      const outcome = await this.court.forks.run(job, trial, { purpose: "evil" });
      forked = true;
      if (outcome.is === "passed") continue;
      if (outcome.is === "notInserted") barred.add(trial.skip ? "skip" : way);
      if (outcome.is === "notInserted" || !(await this.stands(job, way, trial, outcome))) return null;
      if (outcome.is === "failed" && outcome.test !== null) this.order.learn(outcome.test, exposure.probe);
      return { verdict: killed(outcome), forked };
    }
    return { verdict: this.survived(exposure), exposure, forked };
  }

  /** The likely tests first, and then all of them in their own order if others could notice too. */
  private async *stages(mutation: Mutation, exposure: Exposure, likelyAlive: boolean): AsyncGenerator<Stage> {
    const { config, reliability, warnings } = this.court;
    const { universe } = this.selection;
    if (universe?.length === 0) return;
    const atOnce = config.confirm === "all" || (likelyAlive && exposure.leaks);
    const first = atOnce ? [] : this.order.firstTry(exposure);
    if (first.length > 0) yield { first: true, tests: first, barred: [] };
    const warns = exposure.heard && (await warnings.changedBy(this.state.subject, mutation, exposure.heard));
    if (!exposure.leaks && !warns) return;
    const barred: Way[] = warns || mutation.changesSignature || this.use.readAtBoot ? ["swap"] : [];
    yield { first: false, tests: universe?.filter((test) => reliability.standsAlone(test)), barred };
  }

  private testsFor({ first, tests }: Stage, way: Way, exposure: Exposure, skips: boolean): Trial {
    if (!first || !skips || (way !== "pause" && way !== "start")) return { tests };
    const plan = this.court.bystanders.plan(this.state.subject, tests!, exposure.leaks);
    return plan.skip.length > 0 ? plan : { tests };
  }

  /** Whether the failure is the mutation's doing. */
  private async stands(job: Job, way: Way, trial: Trial, failure: Failure & Outcome): Promise<boolean> {
    const { controls, survey } = this.court;
    const wholeSuite = !trial.tests || noteOf(failure.notes, "otherTests");
    const tests = upTo(wholeSuite ? survey.inventory.tests.map((_, test) => test) : trial.tests, failure);
    if (trial.skip && !(await this.neutral.passesWithoutBystanders(job, way, failure.test))) return false;
    const passesUnmutated = wholeSuite ? this.neutral.suitePasses(job, way) : controls.hold(job, tests);
    return (await passesUnmutated) && controls.isSteady(job, trial, failure, tests);
  }

  survived({ tests, runs, leaks }: Exposure): Verdict {
    const { selected, universe } = this.selection;
    if (this.court.config.select === "coverage") {
      return runs ? { status: "alive", tests, confirmed: leaks } : { status: "uncovered" };
    }
    return selected.length > 0 ? { status: "alive", tests: selected, confirmed: !universe } : { status: "uncovered" };
  }

  private noWay(onlyForThisMutation: boolean): Judgement {
    if (onlyForThisMutation) return unjudged(`it could not be inserted: ${this.neutral.failure.output}`);
    this.state.neutralFailure = this.neutral.failure;
    return unjudged("its neutral failed");
  }
}

function unjudged(reason: string): Judgement {
  return { verdict: { status: "unjudged", reason }, forked: false };
}

function killed(failure: Exclude<Failure, { is: "notInserted" }>): Verdict {
  const { test } = failure;
  if (failure.is === "failed") return { status: "killed", by: test };
  if (failure.is === "timeout") return { status: "timeout", limitMs: failure.limitMs, test };
  return { status: "crashed", cause: failure.cause.split("\n")[0]!, test };
}
