import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { FALSE, NIL, TRUE } from "./build.js";
import type { Variants } from "./mutator.js";
import type { Operator } from "./operators.js";
import { bare, isStatement, outside, type Place } from "./place.js";

/** These operators raise if an operand is nil, so such a mutation would show only that the line runs. */
const NEED_OPERAND = new Set(["+", "-", "*", "/", "%", "**", "<", "<=", ">", ">=", "<=>", "&", "|", "^", ">>"]);

/** Whether the mutator of an enclosing node, such as an `if`, already forces this condition to true and to false. */
export function isForced(place: Place): boolean {
  const { parent, field } = outside(place);
  if (field === "condition") return true;
  if (is(parent?.node, "send")) return parent.node.method === "!";
  return is(parent?.node, "and", "or") && parent.use === "truth";
}

/** Whether putting `nil` or `self` here would test nothing that the parent's mutations do not already test. */
export function repeatsParent(place: Place): boolean {
  const { parent, field, role } = outside(place);
  const around = parent?.node;
  if (role !== "expression" || place.use === "text" || field === "receiver" || isForced(place)) return true;
  if (is(around, "send")) return NEED_OPERAND.has(around.method);
  if (is(around, "op_asgn")) return NEED_OPERAND.has(around.operator);
  if (is(around, "array")) return parent!.field === "exceptions";
  if (is(around, "or")) return field === "left";
  if (is(around, "when")) return field === "conditions";
  return is(around, "const", "splat", "kwsplat", "block_pass", "irange", "erange", "pin", "match_with_lvasgn");
}

/** Replaces the node with `nil`, unless that is the same as removing it, which its parent's mutator already does. */
export function* toNil(operator: Operator, place: Place): Variants {
  const { parent, field } = outside(place);
  const emptiesBody =
    field === "body" && is(parent?.node, "block", "numblock", "itblock", "resbody", "while", "until", "for");
  if (repeatsParent(place) || emptiesBody || (place.use === "none" && isStatement(place))) return;
  yield [operator, NIL];
}

/** Replaces a boolean expression such as `a < b` with `true` and with `false`. */
export function* toBooleans(family: "comparison" | "not" | "pattern", place: Place): Variants {
  if (isForced(place)) return;
  yield [`${family}/true`, TRUE];
  yield [`${family}/false`, FALSE];
}

export function isInteger(node: Node | null | undefined, ...values: number[]): boolean {
  return is(node, "int") && values.includes(Number(node.value));
}

/** Whether the node is evidently a string or an array, and so no number. */
export function isSequence(node: Node | null | undefined): boolean {
  return is(node, "str", "dstr", "array");
}

/** Whether the node is a literal or a constant. */
export function isFixed(node: Node): boolean {
  return is(bare(node), "const", "str", "dstr", "sym", "int", "float", "regexp", "irange", "erange", "array", "hash");
}
