import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { toNil } from "./constants.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";

/** `{ a: 1, **rest }` */
export function* hash(node: Node<"hash">, place: Place): Variants {
  const [first, second] = node.elements;
  if (!first) return yield* toNil("hash/nil", place);
  yield ["hash/empty", { type: "hash", elements: [] }];
  if (second) for (const element of node.elements) yield ["hash/drop-element", null, element];
  else if (is(first, "kwsplat")) yield ["hash/unwrap", first.value];
}

/** `call(a: 1, **rest)`. If there is only one keyword argument, the call's mutator drops it. */
export function* kwargs(node: Node<"kwargs">): Variants {
  if (node.elements.length < 2) return;
  for (const element of node.elements) {
    yield [is(element, "pair") ? "send/drop-keyword" : "send/drop-splat", null, element];
  }
}
