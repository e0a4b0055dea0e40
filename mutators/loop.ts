import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { hasLoopJump } from "./block.js";
import { FALSE, TRUE } from "./build.js";
import { negatesItself } from "./comparison.js";
import type { Variants } from "./mutator.js";

/** `while condition do body end`, `until condition do body end` */
export function* loop(node: Node<"while" | "until">): Variants {
  const { condition, body } = node;
  const whilst = node.type === "while";
  if (!is(condition, "true", "false")) yield ["loop/never", whilst ? FALSE : TRUE, condition];
  if (!negatesItself(condition)) yield ["loop/negate", { ...node, type: whilst ? "until" : "while" }];
  if (!body) return;
  yield ["loop/empty", null, body];
  if (hasLoopJump(body)) return;
  yield ["loop/once", { type: "if", condition, consequent: whilst ? body : null, alternative: whilst ? null : body }];
}

/** `begin body end while condition`, `begin body end until condition` */
export function* postLoop(node: Node<"while_post" | "until_post">): Variants {
  const { condition, body } = node;
  const whilst = node.type === "while_post";
  yield ["loop/once", whilst ? FALSE : TRUE, condition];
  if (!negatesItself(condition)) yield ["loop/negate", { ...node, type: whilst ? "until_post" : "while_post" }];
  if (!is(condition, "true", "false")) yield ["loop/test-first", { type: whilst ? "while" : "until", condition, body }];
}

/** `for target in collection do body end` */
export function* forLoop(node: Node<"for">): Variants {
  yield ["loop/never", { type: "array", elements: [] }, node.collection];
  if (node.body) yield ["loop/empty", null, node.body];
}
