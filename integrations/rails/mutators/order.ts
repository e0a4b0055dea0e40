import type { Node } from "../../../src/ruby/nodes.js";
import { is } from "../../../src/ruby/tree.js";
import type { RailsVariants } from "../operators.js";
import { bothWays, changingArguments, changingPairs, changingWords, without, type Call } from "./calls.js";

const REVERSED = bothWays([
  ["asc", "desc"],
  ["ASC", "DESC"],
]);

/** `order(:title, year: :desc)`, `order("year DESC")` */
export function* order(call: Call): RailsVariants {
  if (!["order", "reorder"].includes(call.method) || call.args.length === 0) return;
  yield ["rails/order", without(call)];
  for (const changed of changingArguments(call, changeKey)) {
    if (changed.args.length > 0) yield ["rails/order", changed];
  }
  for (const [index, key] of call.args.entries()) {
    if (is(key, "sym")) yield ["rails/order", { ...call, args: call.args.with(index, descending(key, call)) }];
  }
}

function* changeKey(key: Node): Generator<Node | null> {
  if (is(key, "sym", "str")) yield null;
  if (is(key, "str") && /^[\w.]+$/.test(key.value)) yield { ...key, value: `${key.value} DESC` };
  else yield* changingWords(key, /\b(asc|desc|ASC|DESC)\b/g, (word) => REVERSED.get(word)!);
  yield* changingPairs(key, (pair) => [null, ...reversed(pair)]);
}

function reversed(pair: Node<"pair">): Node[] {
  const { value } = pair;
  if (!is(value, "sym", "str") || !REVERSED.has(value.value)) return [];
  return [{ ...pair, value: { ...value, value: REVERSED.get(value.value)! } }];
}

/** Only the last argument can go without braces. */
function descending(key: Node, call: Call): Node {
  const elements = [{ type: "pair", key, value: { type: "sym", value: "desc" } } as const];
  return { type: key === call.args.at(-1) ? "kwargs" : "hash", elements };
}
