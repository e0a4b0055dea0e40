import type { Span } from "./source-map.js";

/** Replaces bytes `start` up to `end` of a file on disk with `bytes`, which are in that file's encoding. */
export interface Edit extends Span {
  readonly bytes: Buffer;
}

/** Gives the bytes with the edits made. The edits must not overlap. Insertions at one place keep their order. */
export function applyEdits(bytes: Buffer, edits: readonly Edit[]): Buffer {
  const parts: Buffer[] = [];
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    parts.push(bytes.subarray(position, edit.start), edit.bytes);
    position = edit.end;
  }
  return Buffer.concat([...parts, bytes.subarray(position)]);
}
