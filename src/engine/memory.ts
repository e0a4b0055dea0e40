import { setFlagsFromString } from "node:v8";
import type { Mutation } from "../mutations/mutation.js";

/** With this many subjects or more, saving memory is worth some extra garbage collections. */
const MANY_SUBJECTS = 1000;
const TEXTS_KEPT = 50_000;

/** Left alone, V8 lets the heap grow to four times what is in use before it collects. */
export function spareMemory(subjects: number): void {
  if (subjects >= MANY_SUBJECTS) setFlagsFromString("--heap-growing-percent=15");
}

/** A run can keep hundreds of thousands of mutations. This returns a function that makes a smaller copy of one. */
export function compactor(): (mutation: Mutation) => Mutation {
  const texts = new Map<string, Buffer>();
  const shared = (bytes: Buffer): Buffer => {
    const key = bytes.toString("latin1");
    if (texts.size >= TEXTS_KEPT) texts.clear();
    return texts.get(key) ?? texts.set(key, bytes).get(key)!;
  };
  return (mutation) => ({
    ...mutation,
    // In V8, an array that was pushed to keeps spare room. A fresh copy does not.
    edits: mutation.edits.map(({ start, end, bytes }) => ({ start, end, bytes: shared(bytes) })),
  });
}
