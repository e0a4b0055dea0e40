import type { Edit } from "../../ruby/edit.js";
import type { Subject } from "../../subjects/subject.js";
import { describeFailure, type Failure } from "../workers/outcome.js";
import type { Job, Trial } from "../workers/job.js";
import type { FileUse } from "../survey/coverage.js";
import type { TestIndex } from "../status.js";
import type { Court } from "../planning/context.js";
import { insertion, waysFor, type Way } from "../planning/insertion.js";

export interface NeutralFailure {
  readonly test: TestIndex | null;
  readonly output: string;
}

/** Each round that fails has taught us something about one test. */
export const MOST_ROUNDS = 25;

/** Finds the cheapest way to insert a subject under which its neutral passes. */
export class Neutral {
  /** Why the last way that was tried does not work. */
  failure: NeutralFailure = { test: null, output: "" };
  private readonly ways: readonly Way[];
  private readonly tried = new Map<string, Promise<boolean>>();

  /** `tests` gives those that can be relied on at the time. */
  constructor(
    private readonly court: Court,
    private readonly subject: Subject,
    use: FileUse,
    private readonly tests: () => readonly TestIndex[],
  ) {
    this.ways = waysFor(subject, court.probes.get(subject.file.source.path)!, use, court.survey);
  }

  insert(way: Way, edits: readonly Edit[]): Trial {
    return insertion(way, this.subject, edits, this.court.probes.get(this.subject.file.source.path)!);
  }

  async way(job: Job, barred: ReadonlySet<string>): Promise<Way | null> {
    for (const way of this.ways) {
      if (!barred.has(way) && (await this.once(way, () => this.passes(job, way, this.tests)))) return way;
    }
    return null;
  }

  /** Whether tests that do not reach the subject pass this way too. The survey shows that for the booted parent. */
  async suitePasses(job: Job, way: Way): Promise<boolean> {
    if (way === "swap" || way === "late") return true;
    const passes = await this.court.controls.once(`${way} ${this.subject.file.source.path}`, () =>
      this.passes(job, way, () => undefined),
    );
    if (!passes) this.tried.set(way, Promise.resolve(false));
    return passes;
  }

  /** Whether the file of a test can do without the bystanders. If not, none is left out from now on. */
  async passesWithoutBystanders(job: Job, way: Way, test: TestIndex | null): Promise<boolean> {
    const { controls, bystanders, forks, survey } = this.court;
    const file = test === null ? undefined : survey.inventory.tests[test]!.file;
    return controls.once(`without bystanders ${file}`, async () => {
      if (bystanders.givenUp) return false;
      const trial = { ...this.insert(way, []), ...bystanders.alone(file) };
      const passes = (await forks.run(job, trial, { purpose: "check" })).is === "passed";
      if (!passes) bystanders.givenUp = true;
      return passes;
    });
  }

  private once(way: Way, check: () => Promise<boolean>): Promise<boolean> {
    if (!this.tried.has(way)) this.tried.set(way, check());
    return this.tried.get(way)!;
  }

  private async passes(job: Job, way: Way, choose: () => readonly TestIndex[] | undefined): Promise<boolean> {
    const { forks, controls } = this.court;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const tests = choose();
      const trial = { ...this.insert(way, []), tests, explain: true };
      const outcome = await forks.run(job, trial, { purpose: "neutral" });
      if (outcome.is === "passed") {
        if (tests) controls.passed(tests);
        return true;
      }
      this.failure = { test: outcome.test, output: describeFailure(outcome) };
      if (outcome.is === "notInserted") return false;
      if (!(await controls.hold(job, tests && upTo(tests, outcome)))) continue;
      // The tests pass without the insertion, so it is at fault, unless the failure was a fluke.
      if ((await forks.run(job, trial, { purpose: "neutral", alone: true })).is !== "passed") return false;
      await controls.diagnose(job, trial, outcome);
    }
    return false;
  }
}

/** The tests that had started when the failure came. */
export function upTo(tests: readonly TestIndex[], { test }: Failure): readonly TestIndex[] {
  const place = test === null ? -1 : tests.indexOf(test);
  return place < 0 ? tests : tests.slice(0, place + 1);
}
