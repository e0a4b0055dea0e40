import type { Span } from "../source-map.js";
import { sameSeparator, type Separator } from "./align.js";

/** A separator of the original layout, with its span in the source. */
export interface OldSeparator extends Span {
  readonly separator: Separator;
}

/** Between two anchors that stay there may be several old separators. This says whether the first and last are kept. */
export interface Reuse {
  readonly first: boolean;
  readonly last: boolean;
}

const NEITHER = { first: false, last: false };
const FIRST = { first: true, last: false };
const LAST = { first: false, last: true };
const BOTH = { first: true, last: true };

/** Chooses what to keep when anchors were dropped, as in `[a, b, c]` → `[a, c]`, and one separator replaces several. */
export function reuseAfterDrop(old: readonly OldSeparator[], separator: Separator, raw: string): Reuse {
  const [first, last] = [old[0]!, old.at(-1)!];
  const breaks = ({ start, end }: Span): boolean => raw.slice(start, end).includes("\n");
  const suits = (one: OldSeparator): boolean => sameSeparator(one.separator, separator);
  if (suits(first) && suits(last)) return breaks(last) && !breaks(first) ? LAST : FIRST;
  if (suits(first)) return FIRST;
  if (suits(last)) return LAST;
  return sameSeparator([...first.separator, ...last.separator], separator) ? BOTH : NEITHER;
}

/** Chooses what to keep when anchors were added, possibly in place of others. */
export function reuseAroundNew(old: readonly OldSeparator[], separators: readonly Separator[]): Reuse {
  const [first, last] = [old[0]!, old.at(-1)!];
  const suits = ({ separator, start, end }: OldSeparator, wanted: Separator): boolean =>
    start < end && sameSeparator(separator, wanted);
  if (old.length > 1) return { first: suits(first, separators[0]!), last: suits(last, separators.at(-1)!) };
  if (suits(last, separators.at(-1)!) || suits(last, [...separators[0]!, ...separators.at(-1)!])) return LAST;
  return suits(first, separators[0]!) ? FIRST : NEITHER;
}
