import type { Node } from "../src/ruby/nodes.js";
import { dropArguments, onlyArgument } from "./arguments.js";
import { toNil } from "./constants.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";

/** `yield args` */
export function* yielding(node: Node<"yield">, place: Place): Variants {
  yield* toNil("yield/nil", place);
  const argument = onlyArgument(node.args);
  if (argument && place.use !== "none") yield ["yield/argument", argument];
  yield* dropArguments(node.args);
}
