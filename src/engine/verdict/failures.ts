import type { Failure, Outcome } from "../workers/outcome.js";
import type { Job, Trial } from "../workers/job.js";
import { trialFor } from "../survey/reference.js";
import type { Survey } from "../survey/survey.js";
import type { TestIndex } from "../status.js";
import type { Forks } from "../workers/fork-runner.js";
import type { Reliability } from "./reliability.js";

const RUNS_TO_DIAGNOSE = 4;
const RUNS_TO_CLEAR = 10;
const STARTS_KEPT = 16;
/** After this many failures that came again, a test that is too slow to repeat is believed the first time. */
const TIMES_TO_TRUST = 2;

/**
 * Makes sure that a failure is the mutation's doing. A control runs the same tests in the same order without it. What
 * fails there too is diagnosed, and judged around from then on.
 */
export class Controls {
  private readonly passing = new Set<string>();
  private readonly checks = new Map<string, Promise<boolean>>();
  /** How many failures of each test came again: in a new fork, and in the same one. */
  private readonly trust = new Map<TestIndex, number>();
  private readonly repeats = new Map<TestIndex, number>();

  constructor(
    private readonly survey: Survey,
    private readonly forks: Forks,
    private readonly reliability: Reliability,
  ) {}

  /** Runs tests without a mutation, as cheaply as is right. */
  plain(tests: readonly TestIndex[] | undefined): Trial {
    return { ...trialFor(this.survey), tests };
  }

  /** Notes tests that passed in this order without a mutation. */
  passed(tests: readonly TestIndex[]): void {
    const most = Math.min(tests.length, STARTS_KEPT);
    for (let length = 1; length <= most; length++) this.passing.add(tests.slice(0, length).join());
    this.passing.add(tests.join());
  }

  /** A check that many subjects share. */
  once(key: string, check: () => Promise<boolean>): Promise<boolean> {
    if (!this.checks.has(key)) this.checks.set(key, check());
    return this.checks.get(key)!;
  }

  /** Whether these tests pass unmutated. If not, something has been learnt, and what led here should be tried again. */
  async hold(job: Job, tests: readonly TestIndex[] | undefined): Promise<boolean> {
    if (tests && this.passing.has(tests.join())) return true;
    const outcome = await this.forks.run(job, this.plain(tests), { purpose: "check" });
    if (outcome.is !== "passed") await this.diagnose(job, this.plain(tests), outcome);
    else if (tests) this.passed(tests);
    return outcome.is === "passed";
  }

  /** Whether the failure of a mutation's trial comes every time, or at least not by the test's own fault. */
  async isSteady(job: Job, trial: Trial, failure: Failure, tests: readonly TestIndex[]): Promise<boolean> {
    const { test } = failure;
    if (failure.is !== "failed" || test === null) return true;
    const [trust, repeats] = [this.trust.get(test) ?? 0, this.repeats.get(test) ?? 0];
    if (failure.again === "failed") this.repeats.set(test, repeats + 1);
    if (failure.again === "failed" || (failure.again === "untried" && trust + repeats >= TIMES_TO_TRUST)) return true;

    const reruns = trust >= TIMES_TO_TRUST ? 1 : 2;
    if ((await this.failures(job, { ...trial, repeat: false }, reruns)).length === reruns) {
      this.trust.set(test, trust + 1);
      return true;
    }
    // Either the test is flaky, or the mutation brought chance into the code.
    const [own] = await this.failures(job, this.plain(tests), RUNS_TO_CLEAR);
    if (!own && (await this.failures(job, { ...trial, repeat: false }, RUNS_TO_CLEAR)).length >= 2) return true;
    if (own) await this.diagnose(job, this.plain(tests), own);
    else this.doubt(test, "parallel");
    return false;
  }

  /** Finds out why tests failed without a mutation, by running them again with the machine to themselves. */
  async diagnose(job: Job, trial: Trial, failure: Failure): Promise<void> {
    const { test } = failure;
    const known = test === null ? undefined : this.reliability.kindOf(test);
    if (failure.is === "timeout") {
      if (!(await this.forks.passesWithMoreTime(job, trial)) && test !== null) this.doubt(test, "order");
      return;
    }
    const failures = await this.failures(job, trial, RUNS_TO_DIAGNOSE, true);
    if (test === null || this.reliability.kindOf(test) !== known) return;
    const own = failures.filter((other) => other.test === test).length;
    if (own === RUNS_TO_DIAGNOSE) this.doubt(test, "order");
    else if (own > 0) this.doubt(test, "flaky");
    else this.doubt(test, "parallel");
  }

  /** Looks into a test that failed in the survey's second half. */
  async examine(job: Job, test: TestIndex, suspicion: "order" | "parallel"): Promise<void> {
    const failures = (await this.failures(job, this.plain([test]), RUNS_TO_DIAGNOSE, true)).length;
    this.doubt(test, failures === 0 ? suspicion : failures === RUNS_TO_DIAGNOSE ? "order" : "flaky");
  }

  /** A test that fails again under the care that its kind gets is beyond help. */
  private doubt(test: TestIndex, kind: "flaky" | "order" | "parallel"): void {
    const known = this.reliability.kindOf(test);
    const helpless = known === kind || (kind === "parallel" && (!this.forks.parallel || known !== undefined));
    if (known !== "flaky") this.reliability.mark(test, helpless ? "flaky" : kind);
  }

  private async failures(job: Job, trial: Trial, runs: number, alone = false): Promise<Failure[]> {
    const outcomes: Outcome[] = [];
    while (outcomes.length < runs) outcomes.push(await this.forks.run(job, trial, { purpose: "check", alone }));
    return outcomes.filter((outcome) => outcome.is !== "passed");
  }
}
