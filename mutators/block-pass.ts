import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import type { Variants } from "./mutator.js";
import { oppositesOf, weakerFormsOf } from "./selectors.js";

/** `&:method` is changed as a call of that method is. */
export function* blockPass({ value }: Node<"block_pass">): Variants {
  if (!is(value, "sym")) return;
  for (const other of oppositesOf(value.value)) yield ["send/opposite", { type: "sym", value: other }, value];
  for (const other of weakerFormsOf(value.value)) yield ["send/weaker", { type: "sym", value: other }, value];
}
