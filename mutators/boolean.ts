import type { Node } from "../src/ruby/nodes.js";
import { FALSE, TRUE } from "./build.js";
import type { Variants } from "./mutator.js";

/** `true`, `false` */
export function* boolean(node: Node<"true" | "false">): Variants {
  yield ["boolean/flip", node.type === "true" ? FALSE : TRUE];
}
