import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { optional, token, type Context, type Layout } from "./layout.js";
import { CLOSED, ENDED, first, isPattern, last, LEADING, RANK } from "./slot.js";

const NIL: Node = { type: "nil" };

/** `a..b`, `a...`, `..b`, and the same as a flip-flop. */
export function range(node: Node<"irange" | "erange" | "iflipflop" | "eflipflop">, at: Context): Layout {
  const { flags } = at.slot;
  const from = node.from ?? (node.to ? null : NIL);
  const dots = token("operator", is(node, "irange", "iflipflop") ? ".." : "...");
  const parts = [...optional(from, first(at.slot, RANK.or)), dots, ...optional(node.to, last(at.slot, RANK.or))];
  const rank = isPattern(at.slot) ? RANK.primary : RANK.range;
  // `1..` would take whatever follows as its end, even from the next line. The printer prevents that with a `;`.
  const ends = !!node.to || !!(flags & (at.editing ? CLOSED : CLOSED | ENDED));
  // In `foo ..1`, Ruby reads `foo` as the start of the range, but in `return ..1` the range has no start. A call
  // without parentheses is written only when editing.
  const starts = !!from || !at.editing || !(flags & LEADING);
  return { rank, parts, fits: rank >= at.slot.rank && starts && ends };
}
