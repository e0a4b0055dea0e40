import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { between, hole, list, primary, token, type Context, type Layout } from "./layout.js";
import { CLOSED, ELEMENT, isPattern, last, RANK, slot } from "./slot.js";
import { isLabel } from "./str.js";

const LABEL = slot(RANK.primary, 0, "label");
const KEYWORDS = new Set(
  (
    "__ENCODING__ __FILE__ __LINE__ alias and begin break case class def do else elsif end ensure false for if in " +
    "module next nil not or redo rescue retry return self super then true undef unless until when while yield"
  ).split(" "),
);

function needsNoBraces(node: Node<"hash" | "kwargs">, at: Context): boolean {
  if (node.elements.length === 0) return false;
  if (node.type === "kwargs") return at.slot.role === "keywords";
  if (at.slot.role !== "last element") return false;
  // An anonymous `**` in an array can only be written without braces, as `[**]`.
  if (node.elements.some((element) => element.type === "forwarded_kwrestarg")) return true;
  return is(at.original, "hash", "kwargs") && !at.original.loc!.begin;
}

/** `{ a: 1 }`, or the `a: 1` of a call. */
export function hash(node: Node<"hash" | "kwargs">, at: Context): Layout {
  const { elements } = node;
  if (needsNoBraces(node, at)) return primary(list(elements, slot(RANK.assignment, at.slot.flags)));
  return primary(between("{", elements.length > 0 ? [" ", ...list(elements, ELEMENT), " "] : [], "}"));
}

/**
 * Whether `{ name: }` can keep its short form. Without a bracket or a comma after it, it would take the next line as
 * its value.
 */
function staysShort({ key, value }: Node<"pair">, at: Context): boolean {
  const { original } = at;
  if (original?.type !== "pair" || original.key !== key || original.value !== value) return false;
  return (
    key.loc!.expression!.start === value.loc!.expression!.start && (at.inOriginalSlot || !!(at.slot.flags & CLOSED))
  );
}

/**
 * A variable or method may have the name of a keyword, such as `class`. Only the short form `{ class: }` can read it.
 */
function mustBeShort({ key, value }: Node<"pair">): boolean {
  if (key.type !== "sym" || !KEYWORDS.has(key.value)) return false;
  if (value.type === "lvar") return value.name === key.value;
  return value.type === "send" && value.method === key.value && !value.receiver && value.args.length === 0;
}

function takesLabel({ key }: Node<"pair">, at: Context): boolean {
  if (isPattern(at.slot)) return true;
  if (at.original?.type === "pair") return at.written("operator") === ":" && is(key, "sym", "dsym");
  return key.type === "sym" && isLabel(key.value);
}

export function pair(node: Node<"pair">, at: Context): Layout {
  const colon = token("operator", ":");
  if (staysShort(node, at) || mustBeShort(node)) return primary([hole(node.key, LABEL), colon]);
  const value = hole(node.value, last(at.slot, RANK.assignment, isPattern(at.slot) ? "pattern" : "value"));
  if (takesLabel(node, at)) return primary([hole(node.key, LABEL), colon, " ", value]);
  return primary([hole(node.key, slot(RANK.assignment, at.slot.flags)), " ", token("operator", "=>"), " ", value]);
}
