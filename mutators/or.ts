import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { toNil } from "./constants.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";

/** `left || right` */
export function* or(node: Node<"or">, place: Place): Variants {
  if (!(place.use === "truth" && is(node.right, "false", "nil"))) yield ["or/left", node.left];
  yield ["or/right", node.right];
  yield ["or/and", { ...node, type: "and" }];
  yield* toNil("or/nil", place);
}
