import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { isInteger } from "./constants.js";
import type { Variants } from "./mutator.js";
import { outside, type Place } from "./place.js";

/** `from..to`, `from...to` */
export function* range(node: Node<"irange" | "erange">, place: Place): Variants {
  const { from, to } = node;
  if (to && !(is(to, "const") && to.name === "INFINITY") && !is(to, "nil")) {
    yield node.type === "irange"
      ? ["range/exclusive", { ...node, type: "erange" }]
      : ["range/inclusive", { ...node, type: "irange" }];
  }
  if (!from || !to) return;
  // `list[0..n]` is `list[..n]`, and `list[n..-1]` is `list[n..]`.
  const slices = isSlice(place);
  if (!(slices && isInteger(from, 0))) yield ["range/drop-start", { ...node, from: null }];
  if (!(slices && node.type === "irange" && isInteger(to, -1))) yield ["range/drop-end", { ...node, to: null }];
}

function isSlice(place: Place): boolean {
  const { parent, field } = outside(place);
  const around = parent?.node;
  if (field !== "args") return false;
  return is(around, "index", "indexasgn") || (is(around, "send", "csend") && /^(byte)?slice!?$/.test(around.method));
}

/** `if start..stop` */
export function* flipflop(node: Node<"iflipflop" | "eflipflop">): Variants {
  yield ["flipflop/swap", { ...node, type: node.type === "iflipflop" ? "eflipflop" : "iflipflop" }];
}
