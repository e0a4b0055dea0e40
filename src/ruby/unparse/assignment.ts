import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { canBeBare, LISTED } from "./array.js";
import { between, hole, list, primary, token, type Context, type Layout, type Part } from "./layout.js";
import { first, last, RANK, RESCUED, slot, TAIL, type Slot } from "./slot.js";
import { constantPath } from "./variable.js";

export const TARGET = slot(RANK.sequence, 0, "target");
export const TARGETS = slot(RANK.sequence, 0, "targets");

/** The layout of a form that extends as far to the right as it can, as `a = b` and `defined? a` do. */
export function greedy(parts: readonly Part[], { rank, flags }: Slot): Layout {
  const fits = (rank <= RANK.assignment || (!!(flags & TAIL) && rank < RANK.primary)) && !(flags & RESCUED);
  return { rank: RANK.assignment, parts, fits };
}

/**
 * The slot after `=`. The values in `a = foo 1` and `a = 1, 2` are allowed only if the assignment is a statement. In a
 * chain such as `a = b = c`, only the first `=` can take `1, 2`.
 */
export function assignedSlot(outer: Slot, operator = "="): Slot {
  const isStatement = outer.rank <= RANK.statement;
  const role = isStatement && operator === "=" ? "assigned statement" : "assigned";
  const commands = isStatement || (outer.role.startsWith("assigned") && outer.rank === RANK.command);
  return slot(commands ? RANK.command : RANK.assignment, last(outer, RANK.assignment).flags | TAIL, role);
}

/**
 * `target = value`. Inside another assignment, such as `target += 1`, it has no value and only the target is written.
 */
export function assignment(
  target: readonly Part[],
  value: Node | null | undefined,
  at: Context,
  operator = "=",
): Layout {
  if (!value) return primary(target);
  const head = [...target, " ", token("operator", operator), " "];
  // `a = 1, 2 rescue b` rescues the assignment, and `a = [1, 2] rescue b` only the array.
  if (!at.editing && at.slot.flags & RESCUED && operator === "=" && canBeBare(value))
    return { rank: RANK.statement, parts: [...head, hole(value, LISTED)] };
  return greedy([...head, hole(value, assignedSlot(at.slot, operator))], at.slot);
}

export function variableAssignment(node: Node<"lvasgn" | "ivasgn" | "cvasgn" | "gvasgn">, at: Context): Layout {
  return assignment([token("name", node.name)], node.value, at);
}

export function casgn(node: Node<"casgn">, at: Context): Layout {
  return assignment(constantPath(node, at), node.value, at);
}

/** `a += 1`, `a &&= 1`, `a ||= 1` */
export function opAsgn(node: Node<"op_asgn" | "and_asgn" | "or_asgn">, at: Context): Layout {
  const operator = node.type === "op_asgn" ? node.operator : { and_asgn: "&&", or_asgn: "||" }[node.type];
  return assignment([hole(node.target, first(at.slot, RANK.sequence, "target"))], node.value, at, `${operator}=`);
}

/** `a, b = c` */
export function masgn(node: Node<"masgn">, at: Context): Layout {
  const { parts } = assignment([hole(node.targets, TARGETS)], node.value, at);
  return { rank: RANK.statement, parts, fits: at.slot.rank <= RANK.statement && !(at.slot.flags & RESCUED) };
}

/** `a, (b, *c)` */
export function mlhs({ targets }: Node<"mlhs">, at: Context): Layout {
  if (at.slot.role === "parameter") return primary(between("(", list(targets, at.slot), ")"));
  const { original } = at;
  // In `a, = b` the comma lies outside the node's range. It stays in the source, so we must not write another.
  const hasComma = is(original, "mlhs") && !original.loc!.begin && original.targets.length === 1;
  const lone = targets.length === 1 && targets[0]!.type !== "splat" && !hasComma;
  const parts = [...list(targets, TARGET), ...(lone ? [","] : [])];
  return primary(at.slot.role === "targets" && !at.written("begin") ? parts : between("(", parts, ")"));
}
