import type { Node } from "../src/ruby/nodes.js";
import { UNEXPECTED_TEXT } from "./build.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";
import { parts } from "./str.js";

/** `:name` */
export function* sym(node: Node<"sym">, place: Place): Variants {
  // `map(&:changeling)` raises, which shows only that the block is called.
  if (place.parent?.node.type === "block_pass") return;
  yield [
    "symbol/rename",
    { type: "sym", value: node.value === UNEXPECTED_TEXT ? `${UNEXPECTED_TEXT}_` : UNEXPECTED_TEXT },
  ];
}

/** `:"a#{b}"` */
export function* dsym(node: Node<"dsym">): Variants {
  yield ["symbol/rename", { type: "sym", value: UNEXPECTED_TEXT }];
  yield* parts(node);
}
