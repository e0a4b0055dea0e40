import type { Mutation } from "../../mutations/mutation.js";
import type { Subject } from "../../subjects/subject.js";
import { sampleOf } from "../observe/sample.js";
import { ONLY_FAILING_TESTS, type TestIndex, type Verdict } from "../status.js";
import type { FileUse } from "../survey/coverage.js";
import type { ForkPoint } from "../workers/protocol.js";
import type { PlanningContext } from "./context.js";
import { Inserter } from "./insertion.js";
import { KillOrder } from "./order.js";
import { boots, swaps, type Plan } from "./plan.js";
import { Selection, type Reach } from "./selection.js";

/** A verdict of an earlier run. */
export interface Former {
  readonly verdict: Verdict;
  /** For a survivor, the only tests that it is not known to pass, in the order of the suite. */
  readonly repeat?: readonly TestIndex[] | undefined;
}

/** Works out, for the mutations of one subject, which tests to run, in which order, and how to insert the change. */
export class Planner {
  readonly selection: Selection;
  readonly order: KillOrder;
  readonly inserter: Inserter;
  private readonly use: FileUse;

  constructor(
    private readonly context: PlanningContext,
    private readonly subject: Subject,
  ) {
    const { path } = subject.file.source;
    this.use = context.survey.coverage.fileUse(path);
    this.selection = new Selection(context, subject, this.use);
    this.order = new KillOrder(context, subject);
    this.inserter = new Inserter(
      subject,
      context.probes.get(path)!.of(subject),
      this.use,
      context.survey,
      context.pausePoints.get(path),
    );
  }

  /**
   * Makes the plan for one mutation. If it needs the whole suite anyway, and that is one command or an earlier run found
   * it alive, a first try would be wasted, so the plan has none.
   */
  plan(mutation: Mutation, former: Former | undefined, isProvisional: boolean): Plan {
    const { config, survey, reliability, skippable } = this.context;
    const { described } = this.selection;
    const reach = this.selection.reachOf(mutation);
    const hasTests = described?.length !== 0;
    const isOnlyTest = survey.inventory.tests.length === 1 && this.use.childLoads;
    const isLikelyAlive = former?.verdict.status === "alive" && !isProvisional;
    const atOnce = config.confirm === "all" || (reach.leaks && (isOnlyTest || isLikelyAlive));
    const isFinal = hasTests && !isProvisional;
    const firstTry = hasTests && !atOnce ? this.order.firstTry(reach) : [];
    // A batch leaves the file in the view as it is.
    const { read, childLoads, loadsInTests } = this.use;
    const batches = !reach.keepsState && !read && !childLoads && !loadsInTests;
    const plan: Plan = {
      insertions: this.inserter.insertions(reach.atBoot),
      batch: batches ? this.order.forBatch(firstTry, reach) : [],
      firstTry,
      isProvisional,
      shortFirstTry: () => skippable.forTests(this.subject, firstTry, reach.leaks),
      fileOf: (test) => skippable.forFileOf(test),
      confirms: isFinal && reach.leaks,
      hearsWarnings: isFinal && reach.heard !== null,
      confirmsAtLoad: mutation.changesSignature || this.use.readAtBoot,
      confirmation: described?.filter((test) => reliability.countsAnywhere(test)),
      suiteSize: survey.inventory.tests.length,
      ifAllPass: this.verdictIfAllPass(reach),
    };
    const repeat = former?.repeat?.filter((test) => reliability.countsAnywhere(test));
    if (!repeat) return plan;
    return {
      ...plan,
      insertions: plan.insertions.filter((it) => !(swaps(it) && plan.confirms && plan.confirmsAtLoad)),
      batch: [],
      firstTry: repeat,
      shortFirstTry: () => skippable.forTests(this.subject, repeat, false),
      confirms: false,
    };
  }

  /** Whether a survivor will need the whole of a slow suite, which is worth putting off until all else is judged. */
  confirmsSlowly(mutation: Mutation, former: Former | undefined): boolean {
    const { survey, config } = this.context;
    return (
      survey.isSlow && config.select !== "description" && !former?.repeat && this.selection.reachOf(mutation).leaks
    );
  }

  /** If the mutation is to run and needs a boot for it, this returns where its forks will be made. */
  bootPoint(mutation: Mutation): ForkPoint | undefined {
    const { runs, leaks, atBoot } = this.selection.reachOf(mutation);
    const cheapest = this.inserter.insertions(atBoot)[0]!;
    return (runs || leaks) && boots(cheapest) ? this.inserter.forkPoint(cheapest) : undefined;
  }

  /** The tests in which a run records the calls of a survivor. */
  testsToObserve({ tests }: Reach): TestIndex[] {
    return sampleOf(tests, this.subject, this.context);
  }

  /** Whether this test's failure could be a kill here. Null stands for a failure outside any test. */
  mayKill(test: TestIndex | null): boolean {
    if (test === null) return true;
    return (
      (this.selection.described?.includes(test) ?? true) && !this.context.reliability.tolerated(true).includes(test)
    );
  }

  verdictIfAllPass({ tests, runs, leaks, onlyFailing }: Reach): Verdict {
    if (onlyFailing) return { status: "unjudged", reason: ONLY_FAILING_TESTS };
    const { selected, described } = this.selection;
    if (this.context.config.select === "coverage") {
      return runs ? { status: "alive", tests, confirmed: leaks } : { status: "uncovered" };
    }
    return selected.length > 0 ? { status: "alive", tests: selected, confirmed: !described } : { status: "uncovered" };
  }
}
