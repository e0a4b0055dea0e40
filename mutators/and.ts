import type { Node } from "../src/ruby/nodes.js";
import { toNil } from "./constants.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";

/** `left && right` */
export function* and(node: Node<"and">, place: Place): Variants {
  yield ["and/left", node.left];
  yield ["and/right", node.right];
  yield ["and/or", { ...node, type: "or" }];
  yield* toNil("and/nil", place);
}
