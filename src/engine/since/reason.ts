import type { Subject } from "../../subjects/subject.js";

/** Why some subjects are selected although their own text has not changed. */
export interface Reason {
  readonly subjects: readonly Subject[];
  /** It ends the sentence "Selected Cart#total, as …". */
  readonly why: string;
}

/** It is thrown if a change could matter to any subject. Its message ends the sentence "Selected every subject, as …". */
export class AffectsAll extends Error {}

const MOST_LISTED = 3;

/** `a, b, c and 2 more` */
export function listOf(items: Iterable<string>): string {
  const all = [...new Set(items)];
  const rest = all.length > MOST_LISTED ? ` and ${all.length - MOST_LISTED} more` : "";
  return all.slice(0, MOST_LISTED).join(", ") + rest;
}
