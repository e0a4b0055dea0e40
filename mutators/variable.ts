import type { Node } from "../src/ruby/nodes.js";
import { call, TRUE, NIL } from "./build.js";
import { isForced, toNil } from "./constants.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";

/** `name`, `@@name`, `$name`, `$1`, `$&` */
export function variable(_node: Node, place: Place): Variants {
  return toNil("variable/nil", place);
}

/** `@name` */
export function* ivar(node: Node<"ivar">, place: Place): Variants {
  yield* toNil("variable/nil", place);
  const reader = node.name.slice(1);
  if (place.role === "expression" && reader !== place.setting.name) yield ["strict/reader", call(null, reader)];
}

/** `Name`, `Scope::Name` */
export function constant(_node: Node<"const">, place: Place): Variants {
  return toNil("constant/nil", place);
}

/** `self` */
export function self(_node: Node<"self">, place: Place): Variants {
  return toNil("self/nil", place);
}

/** `defined?(name)` */
export function* defined(_node: Node<"defined?">, place: Place): Variants {
  if (isForced(place)) return;
  yield ["defined/true", TRUE];
  yield ["defined/nil", NIL];
}
