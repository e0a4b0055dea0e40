import type { Node } from "../nodes.js";
import type { Span } from "../source-map.js";
import { isBreak, isHole, type Break, type Hole, type Part, type Token } from "../unparse/layout.js";

/** A part of a layout that has its own range in the source: a token such as `if`, or a child node. */
export type Anchor = Token | Hole;
/** The text between two anchors. In the source it may be written differently, with other spaces, comments or `then`. */
export type Separator = readonly (string | Break)[];

/** A layout split into its anchors and separators. There is a separator before each anchor, and one after the last. */
export interface SplitLayout {
  readonly anchors: readonly Anchor[];
  readonly separators: readonly Separator[];
}

export function splitLayout(parts: readonly Part[]): SplitLayout {
  const anchors: Anchor[] = [];
  const separators: (string | Break)[][] = [[]];
  for (const part of parts) {
    if (typeof part === "string" || isBreak(part)) {
      if (part !== "") separators.at(-1)!.push(part);
    } else {
      anchors.push(part);
      separators.push([]);
    }
  }
  return { anchors, separators };
}

export function sameSeparator(a: Separator, b: Separator): boolean {
  return a.length === b.length && a.every((part, index) => part === b[index]);
}

/** The span of each anchor of a parsed node, or null unless they lie in order inside `whole`. */
export function spansOf(node: Node, { anchors }: SplitLayout, whole: Span): Span[] | null {
  const spans: Span[] = [];
  let position = whole.start;
  for (const anchor of anchors) {
    const span = isHole(anchor) ? anchor.node.loc?.expression : node.loc![anchor.range];
    if (!span || span.start < position) return null;
    spans.push(span);
    position = span.end;
  }
  return position <= whole.end ? spans : null;
}

function sameKind(a: Anchor, b: Anchor): boolean {
  return isHole(a) ? isHole(b) : !isHole(b) && a.range === b.range;
}

function sameAnchor(a: Anchor, b: Anchor): boolean {
  if (!isHole(a) || !isHole(b)) return sameKind(a, b);
  return a.node === b.node || (!!a.node.loc && a.node.loc === b.node.loc);
}

/** For each new anchor, the index of the old anchor that it replaces, or -1 if there is none. The indexes ascend. */
export function align(old: readonly Anchor[], now: readonly Anchor[]): number[] {
  const matches = now.map(() => -1);
  const pairUp = (from: number, to: number, first: number, last: number): boolean => {
    if (to - from !== last - first) return false;
    for (let step = 0; from + step < to; step++) if (!sameKind(old[from + step]!, now[first + step]!)) return false;
    for (let step = 0; from + step < to; step++) matches[first + step] = from + step;
    return true;
  };
  if (pairUp(0, old.length, 0, now.length)) return matches;
  let [from, first] = [0, 0];
  for (const [index, anchor] of now.entries()) {
    let found = from;
    while (found < old.length && !sameAnchor(old[found]!, anchor)) found++;
    if (found === old.length) continue;
    pairUp(from, found, first, index);
    matches[index] = found;
    [from, first] = [found + 1, index + 1];
  }
  pairUp(from, old.length, first, now.length);
  return matches;
}
