import type { Note } from "../../engine/workers/protocol.js";
import type { TestIndex } from "../../engine/status.js";
import type { Packed } from "./values.js";

export type Variables = readonly (readonly [name: string, value: Packed])[];

/** One time that the changed code ran. It has no value if it raised or jumped. */
export interface Visit {
  /** The variables that it reads, and its operands by their code. */
  readonly variables: Variables;
  readonly value?: Packed;
}

/** One call of the subject, as integrations/explain/call.rb noted it. */
export interface Call {
  /** Null while the project loads. A call in a hook is counted for the test that comes next. */
  readonly test: TestIndex | null;
  /** `2` for the test's third call, and `2.0` for the first that is made inside that one. */
  readonly place: string;
  /** The project's frames, from the subject's own outwards. */
  readonly callers: readonly (readonly [path: string, line: number, method: string])[];
  /** `self`, the parameters, and the class and global variables that the subject uses. */
  readonly before: Variables;
  readonly after: Variables;
  readonly result?: Packed;
  readonly raised?: Packed;
  /** The variable that holds the very object that was returned. */
  readonly identity?: string | null;
  readonly yields: readonly Packed[];
  /** What it wrote to standard output and error. */
  readonly printed: Packed;
  readonly visits: readonly Visit[];
}

/** What one fork showed of the subject. */
export interface Recording {
  /** The calls in the order in which they began. A call has the same key in every run. */
  readonly calls: ReadonlyMap<string, Call>;
  readonly failed: ReadonlySet<TestIndex>;
  /** Whether there were more calls than are recorded. */
  readonly cut: boolean;
}

type CallNote = readonly ["call", Omit<Call, "test">] | readonly ["callsCut"];

export function recordingOf(notes: readonly (Note | CallNote)[]): Recording {
  const calls = new Map<string, Call>();
  const failed = new Set<TestIndex>();
  let waiting: Omit<Call, "test">[] = [];
  let last: TestIndex | null = null;
  const assignWaiting = (test: TestIndex | null, stage: string): void => {
    for (const call of waiting.sort((a, b) => a.place.localeCompare(b.place, "en", { numeric: true }))) {
      // Each process that a test starts numbers its calls from 0, so a key can repeat.
      let key = `${stage} ${test} ${call.place}`;
      while (calls.has(key)) key += "+";
      calls.set(key, { ...call, test });
    }
    waiting = [];
  };
  for (const note of notes) {
    if (note[0] === "call") waiting.push(note[1]);
    else if (note[0] === "failed" && note[1] !== null) failed.add(note[1]);
    else if (note[0] === "booted") assignWaiting(null, "load");
    else if (note[0] === "start") assignWaiting((last = note[1]), "hook");
    else if (note[0] === "finish") assignWaiting(note[1], "test");
  }
  assignWaiting(last, "end");
  return { calls, failed, cut: notes.some(([kind]) => kind === "callsCut") };
}
