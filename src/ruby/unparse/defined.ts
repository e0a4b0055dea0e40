import type { Node } from "../nodes.js";
import { leftmost } from "./arguments.js";
import { greedy } from "./assignment.js";
import { between, hole, primary, token, type Context, type Layout } from "./layout.js";
import { CLOSED, LEADING, RANK, slot, TAIL, type Rank, type Slot } from "./slot.js";

/** The one expression in `defined?(…)` or `not(…)`. */
export const OPERAND = slot(RANK.words, TAIL | CLOSED);

/** The operand of a `defined?` or `not` that has no parentheses. Ruby reads it as it reads a command's argument. */
export function bareOperand(outer: Slot, rank: Rank): Slot {
  return slot(rank, outer.flags | LEADING);
}

export function defined({ value }: Node<"defined?">, at: Context): Layout {
  const keyword = token("keyword", "defined?");
  if (at.original?.type === "defined?" && !at.original.loc!.begin && leftmost(value).type !== "hash") {
    const bare = greedy([keyword, " ", hole(value, bareOperand(at.slot, RANK.assignment))], at.slot);
    if (bare.fits || at.inOriginalSlot) return bare;
  }
  return primary([keyword, ...between("(", [hole(value, OPERAND)], ")")]);
}
