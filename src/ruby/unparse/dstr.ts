import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { closerOf, escapeText, interpolates, isPlain, isRegexp } from "./escape.js";
import { heredocParts } from "./heredoc.js";
import { between, hole, list, primary, type Context, type Layout, type Part } from "./layout.js";
import { ENCLOSED, RANK, slot } from "./slot.js";

type Composed = Node<"dstr" | "dsym" | "xstr">;

const ADJACENT = slot(RANK.primary);

/** `"#@name"` */
function isEmbeddedVariable(node: Node | undefined): boolean {
  return is(node, "ivar", "cvar", "gvar", "nth_ref", "back_ref");
}

function hex(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16)}`;
}

/**
 * Writes a `str` so that it parses back to the same parts. The parser starts a new `str` after each real line break.
 */
function exactText(part: Node<"str">, index: number, parts: readonly Node[], quote: string): string {
  if (isRegexp(quote)) return escapeText(part.value, quote);
  const breaks = part.value.endsWith("\n") && parts[index + 1]?.type === "str";
  const text = breaks ? `${escapeText(part.value.slice(0, -1), quote)}\n` : escapeText(part.value, quote);
  if (!isEmbeddedVariable(parts[index - 1])) return text;
  return text.replace(/^\w|^[^\0-\x7f]/u, (next) => (next < "\x80" ? hex(next) : `\\${next}`));
}

/** Whether two adjacent parts would be misread when joined, as `#` followed by `{`, or `#@a` followed by `b`. */
function runTogether(left: Node | undefined, right: Node | undefined): boolean {
  if (right?.type !== "str") return false;
  if (isEmbeddedVariable(left)) return /^[\w\u0080-\uffff]/.test(right.value);
  return left?.type === "str" && left.value.endsWith("#") && /^[{$@]/.test(right.value);
}

/** What lies between the quotes of a literal. */
export function contents(parts: readonly Node[], quote: string, at: Context): Part[] {
  const inside = slot(RANK.sequence, 0, "text", quote);
  const before = at.original && "parts" in at.original ? at.original.parts : [];
  return parts.flatMap((part, index): Part[] => {
    if (part.type === "str" && !at.editing) return [exactText(part, index, parts, quote)];
    if (part.type === "dstr") return contents(part.parts, quote, at);
    if (isEmbeddedVariable(part) && (!at.editing || before.includes(part))) return ["#", hole(part, inside)];
    if (!is(part, "str", "begin")) return ["#{", hole(part, ENCLOSED), "}"];
    const previous = parts[index - 1];
    const parted = interpolates(quote) && runTogether(previous, part) && before[before.indexOf(part) - 1] !== previous;
    return parted ? ["#{}", hole(part, inside)] : [hole(part, inside)];
  });
}

/** Whether a single quoted literal would parse to exactly these parts. */
function isOneLiteral(parts: readonly Node[]): boolean {
  return parts.every((part, index) => {
    if (part.type !== "str") return part.type !== "dstr";
    return part.value !== "" && (parts[index + 1]?.type !== "str" || part.value.endsWith("\n"));
  });
}

/** `"a" "b#{c}"` */
function isAdjacent(node: Composed, at: Context): boolean {
  if (node.type !== "dstr" || node.parts.length === 0 || !node.parts.every((part) => is(part, "str", "dstr")))
    return false;
  if (!at.editing) return !isOneLiteral(node.parts);
  const { original } = at;
  return is(original, "dstr") && !original.loc!.heredoc_body && !!original.parts[0]?.loc?.begin && !original.loc!.begin
    ? original.parts[0].type !== "begin"
    : false;
}

function quoteOf(node: Composed, at: Context): string {
  const own = at.original?.type === node.type && at.slot.role !== "label" ? at.written("begin") : null;
  const holds = (part: Node): boolean => part.type === "str" && (!!part.loc || isPlain(part.value));
  const suits = own && (node.type !== "dsym" || /^[:%]/.test(own)) && (interpolates(own) || node.parts.every(holds));
  if (suits) return own;
  if (node.type === "xstr") return "`";
  if (node.type === "dsym") return at.slot.role === "label" ? '"' : ':"';
  return node.parts.length > 0 || at.editing ? '"' : "%(";
}

/** `"a#{b}"`, `:"a#{b}"`, `` `a` `` */
export function dstr(node: Composed, at: Context): Layout {
  if (at.slot.role === "word") return { ...primary(contents(node.parts, at.slot.quote, at)), quoted: true };
  const marker = at.original?.loc?.heredoc_body ? at.written("expression") : null;
  const kept = marker ? heredocParts(node, at.original!, marker) : null;
  if (kept) return { ...primary([marker!]), heredoc: contents(kept, marker!, at) };
  if (isAdjacent(node, at)) return primary(list(node.parts, ADJACENT, " "));
  const quote = quoteOf(node, at);
  return { ...primary(between(quote, contents(node.parts, quote, at), closerOf(quote))), quoted: true };
}
