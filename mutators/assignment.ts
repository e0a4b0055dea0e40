import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { swapsOf } from "./binary.js";
import type { Variants } from "./mutator.js";
import type { Operator } from "./operators.js";
import { isStatement, type Place } from "./place.js";

/** Replaces `a = value` with `value`. This is skipped for an unused statement, which `statement/remove` covers. */
export function* dropWrite(operator: Operator, value: Node, place: Place): Variants {
  if (place.parent && !(place.use === "none" && isStatement(place))) yield [operator, value];
}

/** `name = value`, and the same for `@name`, `@@name`, `$name` and `Name` */
export function* assignment(node: Node<"lvasgn" | "ivasgn" | "cvasgn" | "gvasgn" | "casgn">, place: Place): Variants {
  // If the assignment is the last thing that the method does, nothing can read the local variable.
  if (node.type === "lvasgn" && is(place.ends, "def", "defs")) return;
  yield* dropWrite("assignment/drop", node.value!, place);
}

/** `a, b = values` */
export function* masgn(node: Node<"masgn">, place: Place): Variants {
  yield* dropWrite("assignment/drop", node.value, place);
  const { targets } = node.targets as Node<"mlhs">;
  for (let index = 1; index < targets.length; index++) {
    const [left, right] = [targets[index - 1]!, targets[index]!];
    if (isPlaceholder(left) && isPlaceholder(right)) continue;
    const swapped = targets.toSpliced(index - 1, 2, right, left);
    yield ["assignment/swap-targets", { ...node, targets: { ...(node.targets as Node<"mlhs">), targets: swapped } }];
  }
}

function isPlaceholder(target: Node): boolean {
  return is(target, "lvasgn") && target.name.startsWith("_");
}

/** `total += value` */
export function* opAsgn(node: Node<"op_asgn">, place: Place): Variants {
  for (const operator of swapsOf(node.operator, null, node.value)) yield ["assignment/operator", { ...node, operator }];
  yield* conditionalAssignment(node, place);
}

/** `name ||= value`, `name &&= value` */
export function* conditionalAssignment(node: Node<"or_asgn" | "and_asgn" | "op_asgn">, place: Place): Variants {
  yield ["assignment/plain", assign(node.target, node.value)];
  if (node.type !== "op_asgn" && place.use !== "none") yield* dropWrite("assignment/drop", node.value, place);
}

function assign(target: Node, value: Node): Node {
  if (is(target, "send", "csend")) {
    return { type: target.type, receiver: target.receiver!, method: `${target.method}=`, args: [value] };
  }
  if (is(target, "indexasgn")) return { type: "indexasgn", receiver: target.receiver, args: [...target.args, value] };
  return { ...(target as Node<"lvasgn">), value, loc: undefined };
}
