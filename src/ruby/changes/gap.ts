import type { Span } from "../source-map.js";
import { sameGlue, type Glue } from "./align.js";

/** Some glue as it was written. */
export interface OldGlue extends Span {
  readonly glue: Glue;
}

/** What becomes of the old glue between two anchors that stay: the first and the last may be kept as they are. */
export interface Reuse {
  readonly first: boolean;
  readonly last: boolean;
}

const NEITHER = { first: false, last: false };
const FIRST = { first: true, last: false };
const LAST = { first: false, last: true };
const BOTH = { first: true, last: true };

/** Anchors were dropped, and one glue takes the place of several. */
export function reuseAfterDrop(old: readonly OldGlue[], glue: Glue, raw: string): Reuse {
  const [first, last] = [old[0]!, old.at(-1)!];
  const breaks = ({ start, end }: Span): boolean => raw.slice(start, end).includes("\n");
  const suits = (one: OldGlue): boolean => sameGlue(one.glue, glue);
  if (suits(first) && suits(last)) return breaks(last) && !breaks(first) ? LAST : FIRST;
  if (suits(first)) return FIRST;
  if (suits(last)) return LAST;
  return sameGlue([...first.glue, ...last.glue], glue) ? BOTH : NEITHER;
}

/** Anchors were added, perhaps in the place of others. */
export function reuseAroundNew(old: readonly OldGlue[], glues: readonly Glue[]): Reuse {
  const [first, last] = [old[0]!, old.at(-1)!];
  const suits = ({ glue, start, end }: OldGlue, wanted: Glue): boolean => start < end && sameGlue(glue, wanted);
  if (old.length > 1) return { first: suits(first, glues[0]!), last: suits(last, glues.at(-1)!) };
  if (suits(last, glues.at(-1)!) || suits(last, [...glues[0]!, ...glues.at(-1)!])) return LAST;
  return suits(first, glues[0]!) ? FIRST : NEITHER;
}
