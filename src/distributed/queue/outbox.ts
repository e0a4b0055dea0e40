import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Task } from "../../engine/verdict/work.js";
import type { MutationState, RunState, SubjectState } from "../../engine/state.js";
import type { TestIndex, Verdict } from "../../engine/status.js";
import { renumbered, sortedById, type Results } from "./messages.js";

/** A worker's verdicts that are yet to be sent. */
export class Outbox {
  private entries: (Task & { readonly verdict: Verdict })[] = [];
  /** The subjects whose tests, which can be thousands, have been sent. */
  private readonly told = new Set<SubjectState>();
  private places: TestIndex[] | undefined;
  /** Those of preparing are known to the coordinator. */
  private readonly knownNotices: number;

  constructor(
    private readonly worker: string,
    private readonly state: RunState,
    private readonly nameOf: (mutation: MutationState) => string,
  ) {
    this.knownNotices = state.notices.length;
  }

  /** A batch can come because what was sent before is lost. */
  retell(subject: SubjectState): void {
    this.told.delete(subject);
  }

  add({ subject, mutation }: Task, verdict = mutation.verdict): void {
    this.entries.push({ subject, mutation, verdict });
  }

  /** Empties it. */
  results(): Results | null {
    const { entries, state, nameOf } = this;
    if (entries.length === 0) return null;
    this.entries = [];
    const one = (test: TestIndex): TestIndex => (this.places ??= inverse(sortedById(state.tests)))[test]!;
    const lists = new Map<string, [place: number, tests: TestIndex[]]>();
    const list = (tests: readonly TestIndex[]): number => {
      const key = tests.join();
      if (!lists.has(key)) lists.set(key, [lists.size, tests.map(one)]);
      return lists.get(key)![0];
    };
    const untold = entries.filter(({ subject }) => !this.told.has(subject) || subject.neutralFailure);
    const subjects = new Map(untold.map(({ subject, mutation }) => [subject, nameOf(mutation)]));
    for (const subject of subjects.keys()) this.told.add(subject);
    return {
      worker: this.worker,
      verdicts: entries.map(({ mutation, verdict }) => [
        nameOf(mutation),
        renumbered(verdict, one, list),
        mutation.seconds,
        mutation.cached,
      ]),
      subjects: [...subjects].map(([subject, name]) => [name, list(subject.tests), this.failureOf(subject, one)]),
      lists: [...lists.values()].map(([, tests]) => tests),
      unreliable: state.unreliable.map(({ test, kind }) => ({ test: one(test), kind })),
      sandbox: state.sandbox,
      notices: state.notices.slice(this.knownNotices),
      timings: state.timings,
    };
  }

  /** A framework quotes the lines that failed, and code stays off the queue. */
  private failureOf(
    { neutralFailure, subject }: SubjectState,
    one: (test: TestIndex) => TestIndex,
  ): Results["subjects"][number][2] {
    if (!neutralFailure) return null;
    const { test, output } = neutralFailure;
    const named = [...output.matchAll(/[^\s:[]+\.rb(?=:\d)/g)].map(([path]) => path);
    const code = new Set([subject.file.source.path, ...named].flatMap((path) => this.linesOf(path)));
    const lines = output
      .split("\n")
      .filter((line) => !code.has(line.replace(/^\s*(Failure\/Error:|(=>)?\s*\d+:)?/, "").trim()));
    return { test: test === null ? null : one(test), output: lines.join("\n") };
  }

  private linesOf(path: string): string[] {
    try {
      return readFileSync(resolve(this.state.config.root, path), "utf8")
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean);
    } catch {
      return [];
    }
  }
}

function inverse(order: readonly number[]): number[] {
  const places = new Array<number>(order.length);
  order.forEach((item, place) => (places[item] = place));
  return places;
}
