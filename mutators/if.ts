import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { call, FALSE, TRUE } from "./build.js";
import { negatesItself } from "./comparison.js";
import type { Variants } from "./mutator.js";

/** `if condition then consequent else alternative end`, and `unless`, `elsif`, the modifiers and `? :` */
export function* conditional(node: Node<"if">): Variants {
  const { condition, consequent, alternative } = node;
  if (!is(condition, "true", "false")) {
    yield ["if/true", TRUE, condition];
    yield ["if/false", FALSE, condition];
  }
  if (!negatesItself(condition)) yield ["if/negate", call(condition, "!"), condition];
  for (const branch of [consequent, alternative]) if (branch) yield ["if/promote", branch];
}
