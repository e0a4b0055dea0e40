import type { Insertion } from "../planning/plan.js";
import type { TestIndex } from "../status.js";
import type { Reliability, Unreliability } from "../survey/reliability.js";
import { describeFailure } from "../workers/outcome.js";
import type { Fork, Known, NeutralFailure, NeutralRule } from "./steps.js";

/**
 * If tests pass in some order, then so does each prefix of that list. A control needs only the tests up to a failure,
 * which mostly comes early. So we keep the prefixes up to this length, and the whole list.
 */
const BEGINNINGS_KEPT = 16;

/** What the forks of a run have shown, where it holds for every subject. */
export class RunEvidence {
  /** The sequences of tests that have passed with no mutation. */
  readonly passing = new Set<string>();
  /** The test files that have passed while the skippable ones were left out. */
  readonly independentFiles = new Set<string>();
  /**
   * For each test, this counts the kills at which it failed again in the same fork (`fork`) or in a new one (`run`).
   */
  readonly seenTwice = new Map<TestIndex, { repeat: number; rerun: number }>();
  /** Whether the neutral passes the whole suite, for each pair of an insertion and a source file. */
  readonly suiteNeutrals = new Map<string, boolean>();
  maySkipFiles = true;

  constructor(
    readonly reliability: Reliability,
    readonly parallel: boolean,
  ) {}
}

/** Adds to the run's evidence what is known of one subject, whose source is in `file`. Only loop.ts changes it. */
export class Evidence implements Known {
  lastNeutralFailure: NeutralFailure = { test: null, output: "" };
  private readonly neutrals = new Map<Insertion, boolean>();

  constructor(
    private readonly run: RunEvidence,
    private readonly file: string,
    public neutralFailure: NeutralFailure | null = null,
  ) {}

  get parallel(): boolean {
    return this.run.parallel;
  }

  get maySkipFiles(): boolean {
    return this.run.maySkipFiles;
  }

  kindOf(test: TestIndex): Unreliability | undefined {
    return this.run.reliability.kindOf(test);
  }

  neutralPasses(check: NeutralRule, insertion: Insertion): boolean | undefined {
    return check === "neutral" ? this.neutrals.get(insertion) : this.run.suiteNeutrals.get(`${insertion} ${this.file}`);
  }

  passesUnmutated(tests: readonly TestIndex[]): boolean {
    return this.run.passing.has(tests.join());
  }

  passesWithoutOtherFiles(file: string): boolean {
    return this.run.independentFiles.has(file);
  }

  timesSeenTwice(test: TestIndex): { repeat: number; rerun: number } {
    return this.run.seenTwice.get(test) ?? { repeat: 0, rerun: 0 };
  }

  /** Stores what a fork shows that other mutations can use too. `testFile` returns the file of a test. */
  record({ spec: { rule, insertion, tests }, result }: Fork, testFile: (test: TestIndex | null) => string): void {
    const isNeutral = rule === "neutral" || rule === "suite-neutral";
    if (result.is !== "passed") {
      if (isNeutral) this.lastNeutralFailure = { test: result.test, output: describeFailure(result) };
      if (rule === "skipping-control") this.run.maySkipFiles = false;
      return;
    }
    if (rule === "skipping-control") this.run.independentFiles.add(testFile(tests![0] ?? null));
    if (rule === "neutral" && !this.neutrals.has(insertion!)) this.neutrals.set(insertion!, true);
    if (rule === "suite-neutral") this.run.suiteNeutrals.set(`${insertion} ${this.file}`, true);
    if (!tests || !(isNeutral || rule === "control")) return;
    const most = Math.min(tests.length, BEGINNINGS_KEPT);
    for (let length = 1; length <= most; length++) this.run.passing.add(tests.slice(0, length).join());
    this.run.passing.add(tests.join());
  }

  reject(check: NeutralRule, insertion: Insertion): void {
    this.neutrals.set(insertion, false);
    if (check === "suite-neutral") this.run.suiteNeutrals.set(`${insertion} ${this.file}`, false);
  }

  distrust(test: TestIndex, kind: Unreliability): void {
    this.run.reliability.mark(test, kind);
  }

  countSeenTwice(test: TestIndex, where: "repeat" | "rerun"): void {
    const times = this.timesSeenTwice(test);
    this.run.seenTwice.set(test, { ...times, [where]: times[where] + 1 });
  }
}
