import type { Node } from "../nodes.js";
import { hole, token, type Context, type Layout } from "./layout.js";
import { first, last, RANK, slot, TAIL, type Rank } from "./slot.js";

/** `a && b`, `a || b`, `a and b`, `a or b` */
export function logical({ type, left, right }: Node<"and" | "or">, at: Context): Layout {
  const rank = RANK[type];
  const [leftSlot, rightSlot] = [first(at.slot, rank), last(at.slot, (rank + 1) as Rank)];
  const inWords = at.editing
    ? /^(and|or)$/.test(at.written("operator") ?? "")
    : !at.fits(right, rightSlot) || !at.fits(left, leftSlot);
  if (!inWords) {
    const operator = token("operator", type === "and" ? "&&" : "||");
    return { rank, parts: [hole(left, leftSlot), " ", operator, " ", hole(right, rightSlot)] };
  }
  const before = hole(left, slot(RANK.words, leftSlot.flags | TAIL));
  const after = hole(right, last(at.slot, RANK.not));
  return { rank: RANK.words, parts: [before, " ", token("operator", type), " ", after] };
}
