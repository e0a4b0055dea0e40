import type { MutationState } from "../engine/state.js";

/** The first mutations that need a boot also pay for the start of a parent, so the guess counts as this many of them. */
const WEIGHT_OF_GUESS = 20;

/**
 * Estimates how long a run has yet to go. Mutations that need a boot are judged last and cost many times as much, so
 * the pace so far would promise too much. They are counted apart.
 */
export class TimeLeft {
  private readonly postponed = new Set<MutationState>();
  private readonly cheap = { count: 0, seconds: 0 };
  private readonly booting = { count: 0, seconds: 0 };
  private guess = 0;

  /** `seconds` is a guess at its cost, which serves until some such mutations have been judged. */
  postpone(mutation: MutationState, seconds: number): void {
    this.postponed.add(mutation);
    this.guess = seconds;
  }

  judged(mutation: MutationState): void {
    const kind = this.postponed.delete(mutation) ? this.booting : this.cheap;
    kind.count++;
    kind.seconds += mutation.seconds;
  }

  /** Returns the seconds left for `pending` mutations, where judging has gone on for `elapsed` seconds. */
  seconds(pending: number, elapsed: number): number {
    const { cheap, booting, postponed } = this;
    const spent = cheap.seconds + booting.seconds;
    if (spent === 0) return (elapsed * pending) / (cheap.count + booting.count);
    const perBoot = (booting.seconds + WEIGHT_OF_GUESS * this.guess) / (booting.count + WEIGHT_OF_GUESS);
    const boots = booting.count + postponed.size;
    const perUnseen = (cheap.seconds + boots * perBoot) / (cheap.count + boots);
    const work = postponed.size * perBoot + (pending - postponed.size) * perUnseen;
    return (work * elapsed) / spent;
  }
}
