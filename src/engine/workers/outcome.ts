import type { TestIndex } from "../status.js";
import type { Lost } from "./agent.js";
import { unframe } from "./frames.js";
import type { Ending, Note, Refusal } from "./protocol.js";

export type Result =
  | { readonly is: "passed" }
  /** `again` is what came of running the test once more in the same fork. */
  | {
      readonly is: "failed";
      readonly test: TestIndex | null;
      readonly output: string;
      readonly again: "failed" | "passed" | "untried";
    }
  | { readonly is: "notInserted"; readonly test: null; readonly output: string }
  | { readonly is: "timeout"; readonly test: TestIndex | null; readonly limitMs: number }
  | { readonly is: "crashed"; readonly test: TestIndex | null; readonly cause: string };

export type Failure = Exclude<Result, { is: "passed" }>;

/** What came of one fork. */
export type Outcome = Result & { readonly notes: readonly Note[] };

export function noteOf<Kind extends Note[0]>(notes: readonly Note[], kind: Kind): (Note & { 0: Kind }) | undefined {
  return notes.find((note) => note[0] === kind) as (Note & { 0: Kind }) | undefined;
}

export function outcomeOf(reply: Ending | Refusal | Lost): Outcome {
  if ("lost" in reply) return { is: "crashed", test: null, cause: "it took its parent process down", notes: [] };
  if ("error" in reply) return { is: "notInserted", test: null, output: reply.error, notes: [] };
  const notes = unframe<Note>(reply.notes);
  return { ...(reported(notes) ?? unfinished(reply, notes)), notes };
}

/** Returns the output of the failure, or for a timeout or a crash a sentence that says what happened. */
export function describeFailure(failure: Failure): string {
  if (failure.is === "timeout") return `The tests did not end within ${failure.limitMs} ms.`;
  return failure.is === "crashed" ? `The process ended before its tests were done: ${failure.cause}` : failure.output;
}

function reported(notes: readonly Note[]): Result | undefined {
  for (const note of notes) {
    switch (note[0]) {
      case "failed":
        return { is: "failed", test: note[1], output: note[2], again: repeated(notes) };
      case "loadError":
      case "hookError":
        return { is: "failed", test: null, output: note[1], again: "untried" };
      case "notInserted":
        return { is: "notInserted", test: null, output: note[1] };
      case "done":
        return { is: "passed" };
      default:
        continue;
    }
  }
  return undefined;
}

function repeated(notes: readonly Note[]): "failed" | "passed" | "untried" {
  const note = noteOf(notes, "repeated");
  return note ? (note[1] ? "passed" : "failed") : "untried";
}

function unfinished(ending: Ending, notes: readonly Note[]): Result {
  const test = ending.test < 0 ? null : ending.test;
  if (ending.ending === "timeout") return { is: "timeout", test, limitMs: ending.limit };
  const endless = noteOf(notes, "endless");
  if (endless) return { is: "timeout", test, limitMs: endless[1] };
  if (ending.ending === "memory") return { is: "crashed", test, cause: "it went past the memory limit" };
  const cause = ending.ending === "died" ? ending.cause : (noteOf(notes, "aborted")?.[1] ?? "it exited");
  return { is: "crashed", test, cause };
}
