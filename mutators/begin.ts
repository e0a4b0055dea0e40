import type { Node } from "../src/ruby/nodes.js";
import type { Variants } from "./mutator.js";
import { isRaise } from "./send.js";

/** `first; second`, `(first; second)`, `begin first; second end` */
export function* begin(node: Node<"begin" | "kwbegin">): Variants {
  if (node.statements.length < 2) return;
  for (const statement of node.statements) {
    yield [isRaise(statement) ? "raise/drop" : "statement/remove", null, statement];
  }
}
