import type { Node } from "../nodes.js";
import { greedy } from "./assignment.js";
import { between, hole, primary, token, type Context, type Layout } from "./layout.js";
import { CLOSED, last, RANK, slot, TAIL } from "./slot.js";

/** The one expression in `defined?(…)` or `not(…)`. */
export const OPERAND = slot(RANK.words, TAIL | CLOSED);

export function defined({ value }: Node<"defined?">, at: Context): Layout {
  const keyword = token("keyword", "defined?");
  if (at.original?.type === "defined?" && !at.original.loc!.begin) {
    const bare = greedy([keyword, " ", hole(value, last(at.slot, RANK.assignment))], at.slot);
    if (bare.fits || at.settled) return bare;
  }
  return primary([keyword, ...between("(", [hole(value, OPERAND)], ")")]);
}
