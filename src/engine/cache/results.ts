import type { RunEvent, RunState, UnreliableTest } from "../state.js";
import type { TestIndex, Verdict } from "../status.js";

/** All the results of a run. With it, a run in which nothing has changed needs no survey. */
export interface Results {
  /** A digest of the run's mutations. */
  readonly of: string;
  /**
   * Many mutations have the same tests. So each list is stored once, here, and `tests` elsewhere is an index into this.
   */
  readonly lists: readonly (readonly TestIndex[])[];
  readonly subjects: readonly { readonly tests: number; readonly verdicts: readonly PackedVerdict[] }[];
  readonly unreliable: readonly UnreliableTest[];
  readonly notices: readonly string[];
}

type PackedVerdict = Exclude<Verdict, { status: "alive" }> | { status: "alive"; tests: number; confirmed: boolean };

export function resultsOf(state: RunState, of: string, notices: readonly string[]): Results {
  const lists = new Map<readonly TestIndex[], number>();
  const number = (list: readonly TestIndex[]): number => lists.get(list) ?? lists.set(list, lists.size).size - 1;
  const subjects = state.subjects.map(({ tests, mutations }) => ({
    tests: number(tests),
    verdicts: mutations.map(({ verdict }) =>
      verdict.status === "alive" ? { ...verdict, tests: number(verdict.tests) } : verdict,
    ),
  }));
  return { of, lists: [...lists.keys()], subjects, unreliable: state.unreliable, notices };
}

export function restoreResults(state: RunState, results: Results, emit: (event: RunEvent) => void): void {
  const { lists, subjects, unreliable, notices } = results;
  state.unreliable.push(...unreliable);
  state.notices.push(...notices);
  state.subjects.forEach((subject, index) => {
    const { tests, verdicts } = subjects[index]!;
    subject.tests = lists[tests]!;
    subject.mutations.forEach((mutation, place) => {
      const verdict = verdicts[place]!;
      if (mutation.mutation.settled) return;
      mutation.verdict = verdict.status === "alive" ? { ...verdict, tests: lists[verdict.tests]! } : verdict;
      mutation.cached = true;
      emit({ type: "verdict", subject, mutation, previous: { status: "pending" } });
    });
  });
}
