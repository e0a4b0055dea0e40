import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { closerOf, interpolates, isPlain } from "./escape.js";
import { between, hole, list, optional, primary, token, type Context, type Layout } from "./layout.js";
import { ELEMENT, ENDED, isPattern, LEADING, RANK, RESCUED, slot, TAIL } from "./slot.js";

export const LISTED = slot(RANK.sequence, 0, "listed");
const LAST_ELEMENT = slot(ELEMENT.rank, ELEMENT.flags, "last element");
const BARE = slot(RANK.assignment, TAIL | ENDED);

/** Whether an element can be a word of `%w[]` or `%I[]`. */
function isWord(element: Node, quote: string, before: readonly Node[]): boolean {
  if (before.includes(element)) return true;
  const [plain, composed] = /^%[wW]/.test(quote) ? (["str", "dstr"] as const) : (["sym", "dsym"] as const);
  const isBare = (text: string): boolean => /^\S+$/.test(text) && isPlain(text);
  if (is(element, plain)) return isBare(element.value);
  if (!is(element, composed) || !interpolates(quote) || element.parts.length === 0) return false;
  return element.parts.every((part) => part.type !== "str" || isBare(part.value));
}

/** `a = 1, 2` and `a = *b` */
export function canBeBare(node: Node): boolean {
  return node.type === "array" && (node.elements.length > 1 || node.elements[0]?.type === "splat");
}

function staysBare(node: Node<"array">, at: Context): boolean {
  if (at.slot.role === "listed") return true;
  if (at.original?.type !== "array" || at.original.loc!.begin) return false;
  if (at.slot.role !== "assigned statement" || (at.slot.flags & RESCUED && !at.inOriginalSlot)) return false;
  return canBeBare(node);
}

function words(elements: readonly Node[], quote: string): Layout {
  const parts = list(elements, slot(RANK.sequence, 0, "word", quote), " ");
  return { ...primary(between(quote, parts, closerOf(quote))), quoted: true };
}

export function array(node: Node<"array">, at: Context): Layout {
  const { elements } = node;
  if (staysBare(node, at)) {
    const opening = slot(BARE.rank, BARE.flags | (at.slot.flags & LEADING));
    return primary(elements.flatMap((one, index) => (index > 0 ? [", ", hole(one, BARE)] : [hole(one, opening)])));
  }
  const quote = at.original?.type === "array" ? at.written("begin") : null;
  if (quote?.startsWith("%")) {
    const before = (at.original as Node<"array">).elements;
    if (elements.every((element, index) => element === before[index] || isWord(element, quote, before)))
      return words(elements, quote);
  }
  // In a pattern, brackets would make an `array_pattern`.
  if (isPattern(at.slot) && elements.every((element) => is(element, "str", "dstr"))) return words(elements, "%W[");
  if (isPattern(at.slot) && elements.every((element) => is(element, "sym", "dsym"))) return words(elements, "%I[");
  return primary(between("[", list(elements, ELEMENT, ", ", LAST_ELEMENT), "]"));
}

const prefixed =
  (operator: string) =>
  ({ value }: Node<"splat" | "kwsplat" | "block_pass">, at: Context): Layout => {
    const operand = at.slot.role === "target" ? at.slot : slot(RANK.assignment, at.slot.flags & ~LEADING);
    return primary([token("operator", operator), ...optional(value, operand)]);
  };

export const splat = prefixed("*");
export const kwsplat = prefixed("**");
export const blockPass = prefixed("&");
