import type { Node } from "../../../src/ruby/nodes.js";
import { is } from "../../../src/ruby/tree.js";
import { isMacro } from "../macros.js";
import type { RailsVariants } from "../operators.js";
import { bothWays, changingArguments, changingPairs, type Call } from "./calls.js";

const OPPOSITES = bothWays([
  ["if", "unless"],
  ["only", "except"],
  ["greater_than", "greater_than_or_equal_to"],
  ["less_than", "less_than_or_equal_to"],
]);

/** `has_many :books, dependent: :destroy`, `validates :age, numericality: { less_than: 150 }, if: :known?` */
export function* option(call: Call): RailsVariants {
  if (!is(call, "send") || !isMacro(call)) return;
  for (const changed of changingArguments(call, (options) => changingPairs(options, changeOption))) {
    // Rails refuses a `validates` with nothing to check, so that would be killed by any test.
    if (!call.method.match(/^validates!?$/) || is(changed.args.at(-1), "kwargs", "hash"))
      yield ["rails/option", changed];
  }
}

function* changeOption(pair: Node<"pair">): Generator<Node | null> {
  yield null;
  const { key } = pair;
  if (is(key, "sym") && OPPOSITES.has(key.value)) yield { ...pair, key: { ...key, value: OPPOSITES.get(key.value)! } };
  for (const value of changingPairs(pair.value, changeOption)) if (value) yield { ...pair, value };
}
