import type { Node } from "../../../src/ruby/nodes.js";
import { is } from "../../../src/ruby/tree.js";
import { isMacro } from "../macros.js";
import type { RailsVariants } from "../operators.js";
import { bothWays, changingArguments, changingPairs, type Call } from "./calls.js";

export const OPPOSITE_OPTIONS = [
  ["if", "unless"],
  ["only", "except"],
  ["greater_than", "greater_than_or_equal_to"],
  ["less_than", "less_than_or_equal_to"],
] as const;
const OPPOSITES = bothWays(OPPOSITE_OPTIONS);
const CONDITIONS = new Set(["if", "unless", "on", "except_on", "allow_blank", "allow_nil", "strict"]);

/** `has_many :books, dependent: :destroy`, `validates :age, numericality: { less_than: 150 }, if: :known?` */
export function* option(call: Call): RailsVariants {
  if (!is(call, "send") || !isMacro(call)) return;
  for (const changed of changingArguments(call, (options) => changingPairs(options, changeOption))) {
    if (!checksNothing(changed)) yield ["rails/option", changed];
  }
}

/** Rails refuses `validates :name, if: :known?`, so any test would kill that. */
function checksNothing({ method, args }: Call): boolean {
  if (method !== "validates" && method !== "validates!") return false;
  const options = args.at(-1);
  if (!is(options, "kwargs", "hash")) return true;
  return options.elements.every((pair) => is(pair, "pair") && is(pair.key, "sym") && CONDITIONS.has(pair.key.value));
}

function* changeOption(pair: Node<"pair">): Generator<Node | null> {
  yield null;
  const { key } = pair;
  if (is(key, "sym") && OPPOSITES.has(key.value)) yield { ...pair, key: { ...key, value: OPPOSITES.get(key.value)! } };
  for (const value of changingPairs(pair.value, changeOption)) if (value) yield { ...pair, value };
}
