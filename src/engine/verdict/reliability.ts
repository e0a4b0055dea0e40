import type { UnreliableTest } from "../state.js";
import type { Survey } from "../survey/survey.js";
import type { TestIndex } from "../status.js";

/** With this many tests that clash, the others cannot be trusted side by side either. */
const TOO_MANY_CLASHES = 3;

/** What is known against each test. */
export class Reliability {
  private readonly kinds = new Map<TestIndex, UnreliableTest["kind"]>();
  private readonly loners = new Set<TestIndex>();

  /** `named` is the run's list. `onDoubt` hears of a test whose kills so far cannot stand. */
  constructor(
    private readonly survey: Survey,
    private readonly named: UnreliableTest[],
    private readonly onDoubt: (test: TestIndex) => void,
  ) {
    for (const test of survey.flaky) this.mark(test, "flaky");
  }

  kindOf(test: TestIndex): UnreliableTest["kind"] | undefined {
    return this.kinds.get(test);
  }

  mark(test: TestIndex, kind: UnreliableTest["kind"]): void {
    this.kinds.set(test, kind);
    if (kind === "parallel") this.loners.add(test);
    const place = this.named.findIndex((entry) => entry.test === test);
    this.named.splice(place < 0 ? this.named.length : place, 1, { test, kind });
    if (kind !== "order") this.onDoubt(test);
  }

  /** Whether its failure means something wherever it runs. */
  standsAlone(test: TestIndex): boolean {
    const kind = this.kinds.get(test);
    return kind !== "flaky" && kind !== "order" && !this.survey.red.has(test);
  }

  /** The tests whose failure means nothing. Those that need their order count only in the whole suite. */
  tolerated(wholeSuite: boolean): TestIndex[] {
    const doubted = [...this.kinds].filter(([, kind]) => kind === "flaky" || (kind === "order" && !wholeSuite));
    return [...this.survey.red.keys(), ...doubted.map(([test]) => test)];
  }

  /** Whether a fork of these tests, or of all, must run with no other beside it. */
  needsMachine(tests: readonly TestIndex[] | undefined): boolean {
    const { loners } = this;
    return loners.size >= TOO_MANY_CLASHES || (loners.size > 0 && (tests?.some((test) => loners.has(test)) ?? true));
  }
}
