import type { Node } from "../nodes.js";
import { CLAUSE, CLOSE, AFTER_ELSE, HEAD, hole, optional, THEN, token } from "./layout.js";
import type { Context, Layout, Part } from "./layout.js";
import { readsFromBody, readsFromCondition } from "./scope.js";
import { BODY, CONDITION, first, last, LEADING, NO_DO, RANK, slot, TAIL, type Slot } from "./slot.js";

const NIL: Node = { type: "nil" };
const ELSIF = slot(RANK.sequence, 0, "elsif");

/** `body if condition`, and the same with `unless`, `while` and `until`. */
export function modifier(body: Node | null, keyword: string, condition: Node, outer: Slot): Layout {
  const before = hole(body ?? NIL, slot(RANK.statement, TAIL));
  const after = hole(condition, slot(RANK.words, (outer.flags & ~LEADING) | TAIL));
  return { rank: RANK.statement, parts: [before, " ", token("keyword", keyword), " ", after] };
}

/**
 * The layout of a form that starts with a keyword such as `if` or `while`. After `return`, it would be read as a
 * modifier.
 */
export function keywordFirst(parts: readonly Part[], outer: Slot): Layout {
  return { rank: RANK.primary, parts, fits: !(outer.flags & LEADING) };
}

/** The `else` of an `if`, a `case` or a `rescue`. An empty one stays if it was written so. */
export function otherwise(body: Node | null, wasEmpty: boolean, at: Context): Part[] {
  if (!body && !(wasEmpty && at.written("else"))) return [];
  return [CLAUSE, token("else", "else"), AFTER_ELSE, ...optional(body, BODY)];
}

function ternary({ condition, consequent, alternative }: Node<"if">, outer: Slot): Layout {
  const middle = hole(consequent ?? NIL, slot(RANK.assignment, TAIL | (outer.flags & NO_DO)));
  const [question, colon] = [token("question", "?"), token("colon", ":")];
  const parts = [hole(condition, first(outer, RANK.range)), " ", question, " ", middle, " ", colon, " "];
  return { rank: RANK.ternary, parts: [...parts, hole(alternative ?? NIL, last(outer, RANK.assignment))] };
}

function isModifier(node: Node<"if">, at: Context): boolean {
  if (node.consequent && node.alternative) return false;
  if (!at.editing) return readsFromBody(node.condition, node.consequent ?? node.alternative, at.locals);
  const loc = at.original?.type === "if" ? at.original.loc! : null;
  if (loc) return !!loc.keyword && loc.keyword.start > loc.expression!.start;
  return at.slot.rank <= RANK.statement && !readsFromCondition(node.condition, node.consequent ?? node.alternative);
}

function isUnless({ consequent, alternative }: Node<"if">, at: Context): boolean {
  if (at.slot.role === "elsif") return false;
  // An `if … elsif` chain with an empty first branch stays an `if`. As `unless`, it would need nested conditionals.
  if (!at.editing && alternative?.type === "if" && alternative.alternative?.type === "if") return false;
  const wasUnless = at.written("keyword") === "unless";
  if (!consequent === !alternative || at.written("else")) return wasUnless;
  return !consequent;
}

function isElsif(node: Node | null, at: Context): node is Node<"if"> {
  if (node?.type !== "if") return false;
  if (!at.editing) return !isModifier(node, at);
  const { keyword, expression, end } = node.loc ?? {};
  return !!keyword && !end && keyword.start === expression!.start;
}

export function conditional(node: Node<"if">, at: Context): Layout {
  const asElsif = at.slot.role === "elsif";
  const unless = isUnless(node, at);
  const [taken, other] = unless ? [node.alternative, node.consequent] : [node.consequent, node.alternative];
  const keyword = asElsif ? "elsif" : unless ? "unless" : "if";
  if (!asElsif) {
    const both = node.consequent && node.alternative;
    if (at.written("question") || (both && !at.original && (at.editing || at.slot.flags & LEADING)))
      return ternary(node, at.slot);
    if (isModifier(node, at)) return modifier(taken, keyword, node.condition, at.slot);
  }
  const original = at.original?.type === "if" ? at.original : null;
  const wasEmpty = !(at.written("keyword") === "unless" ? original?.consequent : original?.alternative);
  const rest = !unless && isElsif(other, at) ? [CLAUSE, hole(other, ELSIF)] : otherwise(other, wasEmpty, at);
  // An `elsif` that becomes an `if` keeps the text after its condition.
  const opening = asElsif && !at.editing ? THEN : HEAD;
  const head = [token("keyword", keyword), " ", hole(node.condition, CONDITION), opening];
  const parts = [...head, ...optional(taken, BODY), ...rest];
  return keywordFirst(asElsif ? parts : [...parts, CLOSE, token("end", "end")], at.slot);
}
