import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { NIL } from "./build.js";
import type { Variants } from "./mutator.js";
import { isReceiver, type Place } from "./place.js";

/** `[a, b]` */
export function* array(node: Node<"array">, place: Place): Variants {
  if (place.field === "exceptions") return;
  const [first, second] = node.elements;
  if (!first) return yield ["array/fill", { type: "array", elements: [NIL] }];
  yield ["array/empty", { type: "array", elements: [] }];
  if (second) for (const element of node.elements) yield ["array/drop-element", null, element];
  else if (!isReceiver(place) && !is(first, "splat", "forwarded_restarg")) yield ["array/unwrap", first];
}

/** `*values` */
export function* splat(node: Node<"splat">, place: Place): Variants {
  const matches = place.field === "conditions" || place.parent?.field === "exceptions";
  if (node.value && !matches) yield ["splat/unwrap", node.value];
}
