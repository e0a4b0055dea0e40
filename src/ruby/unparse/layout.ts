import type { Node, NodeType } from "../nodes.js";
import type { RangeName, Span } from "../source-map.js";
import { RANK, type Rank, type Slot } from "./slot.js";

/** A line break. Where the code must stay on one line, `flat` is written instead. */
export interface Break {
  readonly flat: string;
  /** The change of indentation from here on. */
  readonly shift: number;
  /** Only the next line is indented one level less, as for `else`. */
  readonly outdent?: true;
}

/** Text that has a range in the node's source map, so that it can be edited alone. */
export interface Token {
  readonly range: RangeName;
  readonly text: string;
}

export interface Hole {
  readonly node: Node;
  readonly slot: Slot;
}

export type Part = string | Break | Token | Hole;

/** How one node is written, with holes for its children. */
export interface Layout {
  readonly rank: Rank;
  readonly parts: readonly Part[];
  /** Whether the node needs no parentheses in its slot. It is set only where the rank is not enough to decide. */
  readonly fits?: boolean;
  /** The parts lie between quotes, where a space or a line break would be text. */
  readonly quoted?: true;
  /** The body, if the parts are only a heredoc's marker. */
  readonly heredoc?: readonly Part[];
}

export interface Context {
  readonly slot: Slot;
  /** The local variables that may exist here. */
  readonly locals: ReadonlySet<string>;
  /**
   * True if the text goes into a user's file. It then keeps the user's style, adds no lines and may gain parentheses.
   * If false, the text must parse to exactly the same tree, in which parentheses are nodes too.
   */
  readonly editing: boolean;
  /** The node as it was parsed, if it is being edited and was not built anew. */
  readonly original: Node | null;
  /** Whether the original stood in a slot like this one. */
  readonly inOriginalSlot: boolean;
  /** The source of one of the original's ranges, or of some other span. */
  readonly written: (range: RangeName | Span) => string | null;
  /** Whether a child could stand in a slot without parentheses. */
  readonly fits: (child: Node, slot: Slot) => boolean;
}

export type Emitter<T extends NodeType> = (node: Node<T>, at: Context) => Layout;

/** After `if a` or `def a`. */
export const HEAD: Break = { flat: "; ", shift: 1 };
/** After `begin` or `do`. */
export const OPEN: Break = { flat: " ", shift: 1 };
/** Between statements. */
export const NEXT: Break = { flat: "; ", shift: 0 };
/** Before `end`. */
export const CLOSE: Break = { flat: "; ", shift: -1 };
/** Before `}`. */
export const CLOSE_BRACE: Break = { flat: " ", shift: -1 };
/** Before `else`, `when` or `rescue`. */
export const CLAUSE: Break = { flat: "; ", shift: 0, outdent: true };
/** After `when a` or `rescue A`. */
export const THEN: Break = { flat: "; ", shift: 0 };
/** After `else` or `ensure`. */
export const AFTER_ELSE: Break = { flat: " ", shift: 0 };

export function token(range: RangeName, text: string): Token {
  return { range, text };
}

export function hole(node: Node, slot: Slot): Hole {
  return { node, slot };
}

export function optional(node: Node | null, slot: Slot, ...before: Part[]): Part[] {
  return node ? [...before, hole(node, slot)] : [];
}

/** The nodes with a separator between them. The last may have a slot of its own. */
export function list(nodes: readonly Node[], slot: Slot, separator: Part = ", ", lastSlot = slot): Part[] {
  const parts: Part[] = [];
  for (const [index, node] of nodes.entries()) {
    if (index > 0) parts.push(separator);
    parts.push(hole(node, index === nodes.length - 1 ? lastSlot : slot));
  }
  return parts;
}

export function between(open: string, parts: readonly Part[], close: string): Part[] {
  return [token("begin", open), ...parts, token("end", close)];
}

export function primary(parts: readonly Part[]): Layout {
  return { rank: RANK.primary, parts };
}

export function isHole(part: Part): part is Hole {
  return typeof part === "object" && "node" in part;
}

export function isBreak(part: Part): part is Break {
  return typeof part === "object" && "flat" in part;
}
