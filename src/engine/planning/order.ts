import { basename } from "node:path";
import type { Subject } from "../../subjects/subject.js";
import type { Probe } from "../survey/probes.js";
import type { TestIndex } from "../status.js";
import type { PlanningContext } from "./context.js";
import type { Reach } from "./selection.js";

const MOST_HINTS = 4;
/** If a survivor will get the whole suite anyway, its first try may take at most this share of the suite's time. */
const SHARE_OF_SUITE = 0.2;

/** Puts the tests that are likeliest to kill first. The order changes how soon a verdict comes, never which. */
export class KillOrder {
  /** The tests that have killed a mutation of this subject, the latest first, each with the probe at that change. */
  private killers: { test: TestIndex; probe: Probe | undefined }[] = [];
  private readonly described: ReadonlySet<TestIndex>;
  private readonly stem: string;
  private ofSameStem: TestIndex[] | undefined;

  constructor(
    private readonly context: PlanningContext,
    subject: Subject,
  ) {
    this.described = new Set(context.descriptions.select(subject));
    this.stem = stemOf(subject.file.source.path);
  }

  learn(test: TestIndex, probe: Probe | undefined): void {
    this.killers = [{ test, probe }, ...this.killers.filter((other) => other.test !== test || other.probe !== probe)];
  }

  /** Tests that describe the subject or share its file's name come first, and among equals the quicker ones. */
  rank(tests: readonly TestIndex[]): TestIndex[] {
    const { inventory, knowledge } = this.context.survey;
    const weigh = (test: TestIndex): number => {
      const distance = (this.described.has(test) ? 0 : 2) + (stemOf(inventory.tests[test]!.file) === this.stem ? 0 : 1);
      return distance * 2 + Math.floor(Math.log2(1 + knowledge.testMs[test]! / 10));
    };
    const weighed = tests
      .filter((test) => this.context.reliability.countsAnywhere(test))
      .map((test) => [weigh(test), test]);
    return weighed.sort((a, b) => a[0]! - b[0]!).map(([, test]) => test!);
  }

  /**
   * Returns the tests of a mutation's first fork: recent killers, and then the other tests that reach the change. If a
   * survivor would get the whole suite anyway, the list is cut short.
   */
  firstTry({ probe, tests, leaks }: Reach): TestIndex[] {
    const reaching = new Set(tests);
    const killers = [...this.killers.filter((killer) => killer.probe === probe), ...this.killers];
    const hints = [...new Set(killers.map((killer) => killer.test))]
      .filter((test) => (leaks || reaching.has(test)) && this.context.reliability.countsAnywhere(test))
      .slice(0, MOST_HINTS);
    const likely = leaks && tests.length === 0 ? this.testsOfSameName() : tests;
    const order = [...hints, ...this.rank(likely).filter((test) => !hints.includes(test))];
    return leaks ? order.slice(0, Math.max(hints.length, this.affordable(order))) : order;
  }

  /** No test reaches a constant or a macro, so those of `book_spec.rb` are the best guess for `book.rb`. */
  private testsOfSameName(): TestIndex[] {
    const { config, survey } = this.context;
    if (config.select === "description") return [];
    return (this.ofSameStem ??= survey.inventory.tests.flatMap(({ file }, test) =>
      stemOf(file) === this.stem ? [test] : [],
    ));
  }

  private affordable(order: readonly TestIndex[]): number {
    const { seconds, end } = this.context.survey.forward;
    let left = end!.seconds * SHARE_OF_SUITE;
    const over = order.findIndex((test) => (left -= seconds.get(test) ?? 0) < 0);
    return over < 0 ? order.length : Math.max(1, over);
  }
}

/** `lib/book.rb`, `spec/book_spec.rb` and `test/test_book.rb` are all about `book`. */
export function stemOf(path: string): string {
  return basename(path, ".rb").replace(/^test_|_(spec|test)$/, "");
}
