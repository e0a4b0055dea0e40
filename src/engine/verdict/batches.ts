import type { TestIndex } from "../status.js";

/** A test is left out of batches once it has failed this many controls, if those outnumber its kills there. */
const MOST_SPOILED = 2;
/** After this many kills in batches with nothing amiss, one repeat of a failed test is enough to rule out chance. */
const KILLS_TO_TRUST = 3;
/** The run tells the user about leaks if they keep most kills out of batches, and at least this many. */
const WORTH_SAYING = 5;

/** Keeps track of which tests can run again and again in one process. */
export class BatchRecord {
  private readonly tests = new Map<TestIndex, { kills: number; spoiled: number }>();
  private kills = 0;
  private fellBack = 0;
  private example: string | undefined;

  suits(test: TestIndex): boolean {
    const { kills = 0, spoiled = 0 } = this.tests.get(test) ?? {};
    return spoiled < MOST_SPOILED || spoiled <= kills;
  }

  isSteady(test: TestIndex): boolean {
    const { kills = 0, spoiled = 0 } = this.tests.get(test) ?? {};
    return kills >= KILLS_TO_TRUST && spoiled === 0;
  }

  countKill(test: TestIndex): void {
    this.of(test).kills++;
    this.kills++;
  }

  /** Call this if a test failed in a batch, but that may not have been the mutation's doing. */
  countSpoiled(test: TestIndex): void {
    this.of(test).spoiled++;
  }

  /** Call this for a kill that took a fork of its own because of `cause`, which is a test or a subject. */
  countFallback(cause: string): void {
    this.fellBack++;
    this.example ??= cause;
  }

  remark(): string | undefined {
    if (this.fellBack < WORTH_SAYING || this.fellBack <= this.kills) return undefined;
    return (
      `State leaks from one test to the next, as with ${this.example}. So ${this.fellBack} mutations each got a fork ` +
      "of their own in place of a batch. That is slower, and changes no verdict."
    );
  }

  private of(test: TestIndex): { kills: number; spoiled: number } {
    return this.tests.get(test) ?? this.tests.set(test, { kills: 0, spoiled: 0 }).get(test)!;
  }
}
