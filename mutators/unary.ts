import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { toBooleans } from "./constants.js";
import type { Variants } from "./mutator.js";
import { bare, isReceiver, outside, type Place } from "./place.js";

export function isUnary(method: string): boolean {
  return ["!", "-@", "+@", "~"].includes(method);
}

/** `!value`, `-value`, `+value`, `~value` */
export function* unary(node: Node<"send" | "csend">, place: Place): Variants {
  const operand = node.receiver!;
  if (node.method === "!") yield* not(operand, place);
  else if (!isNoOp(node.method, operand, place)) yield ["operand/unary", operand];
}

/** For `!!value`, the outer `!` yields both `!value` and `value`, and the inner `!` yields nothing. */
function* not(operand: Node, place: Place): Variants {
  if (isReceiver(place) && isNot(outside(place).parent!.node)) return;
  yield ["not/drop", operand];
  const inner = bare(operand);
  if (isNot(inner) && place.use !== "truth") yield ["not/drop", inner.receiver!];
  yield* toBooleans("not", place);
}

function isNot(node: Node): node is Node<"send"> {
  return is(node, "send") && node.method === "!";
}

/** `+"text"` does nothing if the string is not frozen, and `-"text"` does nothing if it is already frozen. */
function isNoOp(method: string, operand: Node, { setting }: Place): boolean {
  if (!is(operand, "str", "dstr")) return false;
  const interpolates = is(operand, "dstr") && operand.parts.some((part) => !is(part, "str"));
  return (setting.frozenStrings && !interpolates) === (method === "-@");
}
