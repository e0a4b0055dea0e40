import { applyEdits, type Edit } from "../ruby/edit.js";

/** Merges edits into a single one, from the start of the first to the end of the last. */
export function joinEdits(original: Buffer, edits: readonly Edit[]): Edit {
  if (edits.length === 1) return edits[0]!;
  const from = Math.min(...edits.map(({ start }) => start));
  const to = Math.max(...edits.map(({ end }) => end));
  const shifted = edits.map(({ start, end, bytes }) => ({ start: start - from, end: end - from, bytes }));
  return { start: from, end: to, bytes: applyEdits(original.subarray(from, to), shifted) };
}

/**
 * A short key that is equal for two edits exactly if they produce the same text, or null if the edit changes nothing.
 * The key describes the same edit, trimmed to be as short and as late in the file as possible.
 */
export function textKey(original: Buffer, { start: from, end: to, bytes: middle }: Edit): string | null {
  const growth = middle.length - (to - from);
  const changedAt = (at: number): number | undefined => {
    return at < from + middle.length ? middle[at - from] : original[at - growth];
  };

  if (growth === 0 && middle.equals(original.subarray(from, to))) return null;
  let start = from;
  while (start < original.length && original[start] === changedAt(start)) start++;
  const least = Math.max(start, start - growth);
  let end = Math.max(to, least);
  while (end > least && original[end - 1] === changedAt(end + growth - 1)) end--;
  const bytes = Buffer.allocUnsafe(end + growth - start);
  for (let at = 0; at < bytes.length; at++) bytes[at] = changedAt(start + at)!;
  return `${start} ${end} ${bytes.toString("latin1")}`;
}
