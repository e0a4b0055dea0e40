import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { call, NIL } from "./build.js";
import type { Variant, Variants } from "./mutator.js";

type Method = Node<"def" | "defs" | "block" | "numblock" | "itblock">;

/** The variants of a method's body, for both a `def` and the block of a `define_method`. */
export function* methodBody(node: Method): Variants {
  const { body } = node;
  // `def name = value` cannot be empty.
  if (body && !is(body, "nil")) yield ["def/empty", node.loc?.assignment ? NIL : null, body];
  yield withBody("def/raise", node, call(null, "raise"));
}

export function withBody(operator: "def/raise" | "def/super", node: Method, body: Node): Variant {
  return node.body ? [operator, body, node.body] : [operator, { ...node, body }];
}
