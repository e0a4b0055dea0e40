import { basename, dirname } from "node:path";
import { isErb } from "../../ruby/template/tags.js";
import type { Subject } from "../../subjects/subject.js";
import type { Probe } from "../survey/probes.js";
import type { TestIndex } from "../status.js";
import type { PlanningContext } from "./context.js";
import type { Reach } from "./selection.js";

const MOST_HINTS = 4;
/** A recent killer counts as slow if it takes this many times as long as the likeliest other tests. */
const SLOW_HINT = 4;
/** If a survivor will get the whole suite anyway, its first try may take at most this share of the suite's time. */
const SHARE_OF_SUITE = 0.2;

/** A survivor runs its tests again in a fork of its own, so a batch tries only as many as fit in this time. */
const BATCH_SECONDS = { usually: 0.008, ifForksAreDear: 0.5 };
/** A kill in a batch runs its test several times, which does not pay for a test that is slower than this. */
const SLOWEST_IN_BATCH_MS = 1000;
/** A survivor of a preview is tried again later, so it gets only the tests that fit in this time. */
const PREVIEW_SECONDS = 0.5;

/** Puts the tests that are likeliest to kill first. The order changes how soon a verdict comes, never which. */
export class KillOrder {
  /** The tests that have killed a mutation of this subject, the latest first, each with the probe at that change. */
  private killers: { test: TestIndex; probe: Probe | undefined }[] = [];
  private readonly described: ReadonlySet<TestIndex>;
  private readonly path: string;
  private readonly stem: string;
  private readonly ranked = new WeakMap<readonly TestIndex[], readonly TestIndex[]>();
  private ofFile: TestIndex[] | undefined;

  constructor(
    private readonly context: PlanningContext,
    subject: Subject,
  ) {
    this.described = new Set(context.descriptions.select(subject));
    this.path = subject.file.source.path;
    this.stem = stemOf(this.path);
  }

  learn(test: TestIndex, probe: Probe | undefined): void {
    this.killers = [{ test, probe }, ...this.killers.filter((other) => other.test !== test || other.probe !== probe)];
  }

  /** Tests that describe the subject or share its file's name come first, and among equals the quicker ones. */
  private rank(tests: readonly TestIndex[]): readonly TestIndex[] {
    const { inventory, knowledge } = this.context.survey;
    const weigh = (test: TestIndex): number => {
      const distance = (this.described.has(test) ? 0 : 2) + (stemOf(inventory.tests[test]!.file) === this.stem ? 0 : 1);
      return distance * 2 + Math.floor(Math.log2(1 + knowledge.warmMs[test]! / 10));
    };
    if (!this.ranked.has(tests)) {
      const weighed = tests.map((test) => [weigh(test), test] as const).sort((a, b) => a[0] - b[0]);
      this.ranked.set(
        tests,
        weighed.map(([, test]) => test),
      );
    }
    return this.ranked.get(tests)!.filter((test) => this.context.reliability.countsAnywhere(test));
  }

  /**
   * Returns the tests of a mutation's first fork: recent killers, and then the other tests that reach the change. If a
   * survivor would get the whole suite anyway, the list is cut short.
   */
  firstTry({ probe, tests, runs, leaks, keepsState, atBoot }: Reach): TestIndex[] {
    const reaching = new Set(tests);
    const killers = [...this.killers.filter((killer) => killer.probe === probe), ...this.killers];
    const recent = [...new Set(killers.map((killer) => killer.test))]
      .filter((test) => (leaks || reaching.has(test)) && this.context.reliability.countsAnywhere(test))
      .slice(0, MOST_HINTS);
    // If `@rates[key] ||= …` loses its key, the first test to call it decides what the others get. So that test runs
    // here too, and the hints keep the order of the suite. For code that the boot runs, the boot is the first caller.
    const first = tests.slice(0, 1).filter((test) => this.context.reliability.countsAnywhere(test));
    const hints = keepsState && !atBoot ? [...new Set([...first, ...recent])].sort((a, b) => a - b) : recent;
    // No test reads some constants. One test is then enough to show that the project still loads.
    if (runs && !leaks && tests.length === 0)
      return this.rank([...this.context.survey.forward.seconds.keys()]).slice(0, 1);
    const likely = leaks && tests.length === 0 ? this.testsOfFile() : tests;
    const others = this.rank(likely).filter((test) => !hints.includes(test));
    const head = keepsState && !atBoot ? hints : this.quickFirst(hints, others);
    const order = [...head, ...others.filter((test) => !head.includes(test))];
    const { isPreview, forward } = this.context.survey;
    const share = isPreview ? PREVIEW_SECONDS : forward.end!.seconds * SHARE_OF_SUITE;
    return leaks || isPreview ? order.slice(0, Math.max(head.length, this.fitting(order, share))) : order;
  }

  /** Returns the first tests of a first try that reach the change. */
  forBatch(firstTry: readonly TestIndex[], { tests }: Reach): TestIndex[] {
    const { isPreview, forksAreDear, knowledge } = this.context.survey;
    const seconds = isPreview ? Infinity : BATCH_SECONDS[forksAreDear ? "ifForksAreDear" : "usually"];
    const hints = this.killers.slice(0, 1).map(({ test }) => firstTry.slice(0, 2 * MOST_HINTS).indexOf(test) + 1);
    const first = firstTry.slice(0, Math.max(MOST_HINTS, ...hints, this.fitting(firstTry, seconds)));
    return first.filter((test) => tests.includes(test) && knowledge.warmMs[test]! < SLOWEST_IN_BATCH_MS);
  }

  /**
   * A slow test that checks much would go on killing once it is first, and a kill runs it several times. So a few quick
   * tests get their chance ahead of it.
   */
  private quickFirst(hints: readonly TestIndex[], others: readonly TestIndex[]): readonly TestIndex[] {
    const { warmMs } = this.context.survey.knowledge;
    const likeliest = others.slice(0, MOST_HINTS);
    const limit = SLOW_HINT * Math.max(...likeliest.map((test) => warmMs[test]!));
    const slow = hints.filter((test) => warmMs[test]! > limit);
    return slow.length === 0 ? hints : [...hints.filter((test) => !slow.includes(test)), ...likeliest, ...slow];
  }

  /** No test reaches a macro in `book.rb`. Those of `book_spec.rb`, and those that run its methods, are the best guess. */
  private testsOfFile(): TestIndex[] {
    const { config, survey, probes } = this.context;
    if (config.select === "description") return [];
    if (!this.ofFile) {
      const reaching = new Set(survey.coverage.testsAt(probes.get(this.path)!.all));
      const isLikely = (test: TestIndex): boolean =>
        reaching.has(test) || stemOf(survey.inventory.tests[test]!.file) === this.stem;
      this.ofFile = [...survey.forward.seconds.keys()].filter(isLikely);
    }
    return this.ofFile;
  }

  /** How many of these tests, from the first, take no more than `left` seconds. It is at least one. */
  private fitting(order: readonly TestIndex[], left: number): number {
    const { forward, reversed } = this.context.survey;
    const seconds = (test: TestIndex): number =>
      Math.min(forward.seconds.get(test) ?? 0, reversed?.seconds.get(test) ?? Infinity);
    const over = order.findIndex((test) => (left -= seconds(test)) < 0);
    return over < 0 ? order.length : Math.max(1, over);
  }
}

/** `lib/book.rb`, `spec/book_spec.rb` and `test/test_book.rb` are all about `book`. So is `views/books/index.html.erb`. */
export function stemOf(path: string): string {
  if (isErb(path)) return basename(dirname(path)).replace(/s$/, "");
  return basename(path, ".rb").replace(/^test_|_(spec|test)$/, "");
}
