import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { dropArguments, onlyArgument } from "./arguments.js";
import { dropWrite } from "./assignment.js";
import { call } from "./build.js";
import { isFixed, toNil } from "./constants.js";
import type { Variants } from "./mutator.js";
import { bare, type Place } from "./place.js";

/** `receiver[key]` */
export function* index(node: Node<"index">, place: Place): Variants {
  if (node.args.length > 1) yield* dropArguments(node.args);
  if (place.role !== "expression") return;
  yield ["index/receiver", node.receiver];
  yield* toNil("index/nil", place);
  const key = onlyArgument(node.args);
  if (key && place.use === "value" && !isFixed(key)) yield ["index/key", key];
  if (key && !is(bare(key), "irange", "erange", "regexp")) yield ["strict/fetch", call(node.receiver, "fetch", key)];
}

/** `receiver[key] = value` */
export function* indexasgn(node: Node<"indexasgn">, place: Place): Variants {
  const keys = node.args.slice(0, -1);
  yield* dropWrite("index/drop-write", node.args.at(-1)!, place);
  if (keys.length > 1) yield* dropArguments(keys);
}
