import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { between, hole, list, optional, primary, token, type Context, type Layout, type Part } from "./layout.js";
import { CLOSED, ENCLOSED, first, last, RANK, slot, TAIL } from "./slot.js";
import { isLabel, quoted } from "./str.js";

type Listed = Node<"array_pattern" | "array_pattern_with_tail" | "find_pattern" | "hash_pattern">;

const PRIMARY = slot(RANK.primary);
const PINNED = slot(RANK.primary, 0, "pinned");
const DECONSTRUCTION = slot(RANK.sequence, CLOSED, "deconstruction");

/** `a => pattern`, `a in pattern` */
export function matchPattern({ type, value, pattern }: Node<"match_pattern" | "match_pattern_p">, at: Context): Layout {
  const subject = hole(value, slot(RANK.assignment, first(at.slot, RANK.assignment).flags | TAIL));
  const operator = token("operator", type === "match_pattern" ? "=>" : "in");
  return {
    rank: RANK.not,
    parts: [subject, " ", operator, " ", hole(pattern, last(at.slot, RANK.sequence, "top pattern"))],
  };
}

export function matchVar({ name }: Node<"match_var">, at: Context): Layout {
  return primary([at.slot.role === "key pattern" ? `${isLabel(name) ? name : quoted(name)}:` : name]);
}

export function matchRest({ target }: Node<"match_rest">, at: Context): Layout {
  return primary([token("operator", at.slot.role === "key pattern" ? "**" : "*"), ...optional(target, PRIMARY)]);
}

export function matchAlt({ left, right }: Node<"match_alt">, at: Context): Layout {
  const before = hole(left, slot(RANK.bitOr, at.editing ? 0 : CLOSED, "pattern"));
  const after = hole(right, last(at.slot, RANK.primary, "pattern"));
  return { rank: RANK.bitOr, parts: [before, " ", token("operator", "|"), " ", after] };
}

export function matchAs({ pattern, target }: Node<"match_as">): Layout {
  const before = hole(pattern, slot(RANK.assignment, CLOSED, "pattern"));
  return { rank: RANK.assignment, parts: [before, " ", token("operator", "=>"), " ", hole(target, PRIMARY)] };
}

/** `^a`, `^(a + 1)` */
export function pin({ value }: Node<"pin">): Layout {
  const plain = is(value, "lvar", "ivar", "cvar", "gvar", "begin");
  return primary([token("selector", "^"), ...(plain ? [hole(value, PINNED)] : ["(", hole(value, ENCLOSED), ")"])]);
}

/**
 * Whether a pattern can stay without brackets. Without them, `in a` is not an array pattern, and `in a:` or `in a,`
 * could continue on the next line.
 */
function staysBare(node: Listed, at: Context): boolean {
  const { original } = at;
  if (at.slot.role !== "top pattern" || !original || !("elements" in original) || original.loc!.begin) return false;
  if (node === original && at.inOriginalSlot) return true;
  const end = node.elements.at(-1);
  if (!end) return false;
  if (node.type === "array_pattern_with_tail") return original.type === node.type;
  if (node.type === "hash_pattern")
    return end.type !== "match_var" || (at.inOriginalSlot && end === original.elements.at(-1));
  return node.elements.length > 1 || end.type === "match_rest";
}

/** `[a, *b]`, `[a,]`, `{ a:, b: 1 }` */
export function listPattern(node: Listed, at: Context): Layout {
  const keyed = node.type === "hash_pattern";
  const bare = at.slot.role === "deconstruction" || staysBare(node, at);
  const element = slot(RANK.assignment, CLOSED, keyed ? "key pattern" : "pattern");
  const parts: Part[] = list(node.elements, element, ", ", bare ? { ...element, flags: at.slot.flags } : element);
  // In `in a,` the comma lies outside the node's range. It stays in the source, so we must not write another.
  const hasComma = bare && at.slot.role === "top pattern";
  if (node.type === "array_pattern_with_tail" && !hasComma) parts.push(parts.length > 0 ? "," : "*");
  if (bare) return primary(parts);
  return primary(keyed ? between("{", parts.length > 0 ? [" ", ...parts, " "] : [], "}") : between("[", parts, "]"));
}

/** `Point(x, y)`, `Point[x:]` */
export function constPattern({ constant, pattern }: Node<"const_pattern">, at: Context): Layout {
  const [open, close] = at.written("begin") === "[" ? "[]" : "()";
  const empty = "elements" in pattern && pattern.elements.length === 0;
  return primary([hole(constant, PRIMARY), ...between(open!, empty ? [] : [hole(pattern, DECONSTRUCTION)], close!)]);
}
