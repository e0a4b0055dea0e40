import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { isInteger, isSequence, toNil } from "./constants.js";
import type { Variants } from "./mutator.js";
import { bare, type Place } from "./place.js";

const ARITHMETIC = new Map([
  ["+", ["-"]],
  ["-", ["+"]],
  ["*", ["/"]],
  ["/", ["*"]],
  ["%", ["/"]],
  ["**", ["*"]],
]);

const BITWISE = new Map([
  ["&", ["|"]],
  ["|", ["&"]],
  ["^", ["&", "|"]],
  ["<<", [">>"]],
  [">>", ["<<"]],
]);

const ORDERED = new Set(["-", "/", "%", "**", "<<", ">>", "<=>"]);

export function isBinary(method: string): boolean {
  return ARITHMETIC.has(method) || BITWISE.has(method) || method === "<=>";
}

/**
 * The operators that can replace this one. There are none for strings, or where nothing changes: `x * -1` is `x / -1`.
 */
export function swapsOf(operator: string, left: Node | null, right: Node): readonly string[] {
  if (is(left, "str", "dstr") || is(right, "str", "dstr")) return [];
  if (isIdentity(operator, right) || ("*/".includes(operator) && isInteger(right, -1))) return [];
  return ARITHMETIC.get(operator) ?? BITWISE.get(operator) ?? [];
}

function isIdentity(operator: string, right: Node): boolean {
  return ["+", "-", "<<", ">>"].includes(operator)
    ? isInteger(right, 0)
    : "*/".includes(operator) && isInteger(right, 1);
}

/** `left + right`, `left & right`, `left <=> right` */
export function* binary(node: Node<"send" | "csend">, place: Place): Variants {
  const [left, right] = [node.receiver!, node.args[0]!];
  const family = ARITHMETIC.has(node.method) ? "arithmetic" : "bitwise";
  for (const method of swapsOf(node.method, left, right)) yield [`${family}/swap`, { ...node, method }];
  if (hasOrder(node.method, bare(left), bare(right)))
    yield ["operand/order", { ...node, receiver: right, args: [left] }];
  yield ["operand/left", left];
  yield ["operand/right", right];
  yield* toNil("send/nil", place);
}

/**
 * Whether swapping the operands is a useful change. For `+`, it is only with a string or array literal. For a format
 * such as `"%d" % n`, it never is.
 */
function hasOrder(method: string, left: Node, right: Node): boolean {
  if (method === "+") return isSequence(left) || isSequence(right);
  return ORDERED.has(method) && !is(left, "str", "dstr");
}
