import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { leftmost } from "./arguments.js";
import { bareOperand, OPERAND } from "./defined.js";
import { between, hole, primary, token, type Context, type Layout } from "./layout.js";
import { isNumeric } from "./literal.js";
import { first, last, LEADING, RANK, slot, TAIL, type Rank } from "./slot.js";

const LEVELS: readonly (readonly [Rank, string])[] = [
  [RANK.equality, "== != === =~ !~ <=>"],
  [RANK.comparison, "< <= > >="],
  [RANK.bitOr, "| ^"],
  [RANK.bitAnd, "&"],
  [RANK.shift, "<< >>"],
  [RANK.sum, "+ -"],
  [RANK.product, "* / %"],
  [RANK.power, "**"],
];
const BINARY = new Map(LEVELS.flatMap(([rank, names]) => names.split(" ").map((name) => [name, rank] as const)));
const UNARY = new Set(["!", "~", "+@", "-@"]);

/** Whether the node is valid only as an argument, like `*a`, `key: 1` or `&b`, and so cannot be an operand. */
export function isSpread(node: Node): boolean {
  return is(node, "splat", "kwargs", "block_pass") || node.type.startsWith("forwarded_");
}

function binary(left: Node, operator: string, right: Node, rank: Rank, at: Context): Layout | null {
  const tighter = (rank + 1) as Rank;
  const role = rank === RANK.power ? "base" : "value";
  const leftSlot = first(at.slot, rank === RANK.equality || rank === RANK.power ? tighter : rank, role);
  const rightSlot = last(at.slot, rank === RANK.power ? RANK.minus : tighter);
  if (!at.editing) {
    const assigns = operator === "=~" && left.type === "regexp" && left.parts.every((part) => part.type === "str");
    if (assigns || rank < at.slot.rank) return null;
    if (!at.fits(right, rightSlot) || (left.type !== "send" && !at.fits(left, leftSlot))) return null;
  }
  return { rank, parts: [hole(left, leftSlot), " ", token("selector", operator), " ", hole(right, rightSlot)] };
}

/** `not a`, or `not(a)`. */
function not(operand: Node, at: Context): Layout {
  const keyword = token("selector", "not");
  // Braces after `not` or `defined?` would be a block.
  const bare = at.editing && !at.written("begin") && leftmost(operand).type !== "hash";
  if (bare) return { rank: RANK.not, parts: [keyword, " ", hole(operand, bareOperand(at.slot, RANK.not))] };
  const empty = operand.type === "begin" && operand.statements.length === 0 && at.editing;
  return primary([keyword, ...between("(", empty ? [] : [hole(operand, OPERAND)], ")")]);
}

/** In a condition, and so after `!`, `/a/` matches the last line read and `a..b` is a flip-flop. */
function changesInCondition(node: Node): boolean {
  if (node.type === "begin") return node.statements.length === 1 && changesInCondition(node.statements[0]!);
  if (is(node, "and", "or")) return changesInCondition(node.left) || changesInCondition(node.right);
  return is(node, "regexp", "irange", "erange");
}

function unary(method: string, operand: Node, at: Context): Layout | null {
  if (method === "!" && changesInCondition(operand)) return null;
  if (method === "!" && at.written("selector") === "not") return not(operand, at);
  const rank = method === "-@" ? RANK.minus : RANK.unary;
  const operandSlot = slot(rank, last(at.slot, rank).flags & (at.editing && !at.original ? ~TAIL : ~0));
  if (!at.editing) {
    if (rank < at.slot.rank) return null;
    const isLoose = operand.type === "send" && operand.args.length === 1 && (BINARY.get(operand.method) ?? rank) < rank;
    const fits = !isLoose && at.fits(operand, operandSlot);
    if (!fits && method === "!") return not(operand, at);
    if (isLoose) return null;
    // `-a = 1` is valid only at the end of an expression: it can come before `and`, but not before `&&`.
    if (!fits) return { rank, parts: [token("selector", method[0]!), hole(operand, operandSlot)], fits };
  }
  // `-1.abs` calls `abs` on -1, so the negation of `1.abs` needs a space: `- 1.abs`.
  const isPower =
    operand.type === "send" && operand.method === "**" && isNumeric(operand.receiver) && at.inOriginalSlot;
  const next = leftmost(operand);
  // `!` followed by `~a` needs a space, because `!~` is a different operator.
  const joins = method === "!" && next.type === "send" && next.method === "~";
  const apart = joins || (method.endsWith("@") && isNumeric(next) && !isPower);
  const parts = [token("selector", method[0]!), apart ? " " : "", hole(operand, operandSlot)];
  // As the first argument of `foo`, `- 1` needs parentheses, because `foo - 1` subtracts.
  return apart && at.editing && at.slot.flags & LEADING && !joins ? { rank, parts, fits: false } : { rank, parts };
}

/** `a + b` or `!a`, or null if the call must be written with a dot. */
export function operation({ receiver, method, args }: Node<"send">, at: Context): Layout | null {
  if (!receiver || at.slot.role === "callee") return null;
  const { original } = at;
  if (is(original, "send") && original.loc!.dot && (BINARY.has(original.method) || UNARY.has(original.method)))
    return null;
  if (args.length === 0) return UNARY.has(method) ? unary(method, receiver, at) : null;
  const rank = BINARY.get(method);
  return rank && args.length === 1 && !isSpread(args[0]!) ? binary(receiver, method, args[0]!, rank, at) : null;
}
