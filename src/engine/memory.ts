import { setFlagsFromString } from "node:v8";
import type { Mutation } from "../mutations/mutation.js";

/** From here on, memory matters more than the few collections that it costs to save some. */
const MANY_SUBJECTS = 1000;
const TEXTS_KEPT = 50_000;

/** Left alone, V8 lets the heap grow to four times what is in use before it collects. */
export function spareMemory(subjects: number): void {
  if (subjects >= MANY_SUBJECTS) setFlagsFromString("--heap-growing-percent=15");
}

/** Gives the function that makes a smaller copy of a mutation, as a run keeps hundreds of thousands of them. */
export function compactor(): (mutation: Mutation) => Mutation {
  const texts = new Map<string, Buffer>();
  const shared = (bytes: Buffer): Buffer => {
    const key = bytes.toString("latin1");
    if (texts.size >= TEXTS_KEPT) texts.clear();
    return texts.get(key) ?? texts.set(key, bytes).get(key)!;
  };
  return (mutation) => ({
    ...mutation,
    // A string that was put together keeps all its parts, and an array that was pushed to keeps room for more.
    id: structuredClone(mutation.id),
    edits: mutation.edits.map(({ start, end, bytes }) => ({ start, end, bytes: shared(bytes) })),
  });
}
