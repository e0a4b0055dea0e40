import type { Node } from "../../../src/ruby/nodes.js";
import { is } from "../../../src/ruby/tree.js";
import type { RailsVariants } from "../operators.js";
import { changingArguments, changingEach, changingPairs, type Call } from "./calls.js";

/** `params.permit(:title, tags: [], author: [:name])` */
export function* permit(call: Call): RailsVariants {
  if (call.method !== "permit" || !call.receiver || call.args.length === 0) return;
  yield ["rails/permit", { ...call, method: "permit!", args: [] }];
  for (const changed of changingArguments(call, fewer)) yield ["rails/permit", changed];
}

/** A filter with one parameter less, at any depth. */
function* fewer(filter: Node): Generator<Node | null> {
  if (is(filter, "hash", "kwargs")) yield* changingPairs(filter, (pair) => [null, ...fewerInside(pair)]);
  else if (!is(filter, "array")) yield null;
  else for (const elements of changingEach(filter.elements, fewer)) yield { ...filter, elements };
}

/** An empty list would be no smaller: it permits an array of any values. */
function* fewerInside(pair: Node<"pair">): Generator<Node> {
  for (const value of fewer(pair.value)) {
    if (value && !(is(value, "array") && value.elements.length === 0)) yield { ...pair, value };
  }
}
