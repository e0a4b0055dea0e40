import type { Node } from "../../../src/ruby/nodes.js";
import { is } from "../../../src/ruby/tree.js";
import type { RailsVariants } from "../operators.js";
import { bothWays, changingArguments, changingPairs, changingWords, without, type Call } from "./calls.js";

export const FINDERS = new Set(["find_by", "find_by!", "exists?", "rewhere", "having"]);

const NEIGHBOURS = bothWays([
  ["<", "<="],
  [">", ">="],
  ["AND", "OR"],
]);
// Not inside quotes, and no part of `<>`, `->>` or `@>`.
const SQL_OPERATOR = /(?<=^[^']*(?:'[^']*'[^']*)*)(?:(?<![-<>@#=])[<>]=?(?![<>@])|\b(?:AND|OR)\b)/gi;

/** `where(shelf: 1, lent: false)`, `where.not(year: nil)`, `where("year > ?", year)` */
export function* where(call: Call): RailsVariants {
  if (call.args.length === 0) return;
  const { receiver, method } = call;
  if (method === "where") {
    yield ["rails/where", without(call)];
    yield ["rails/where", { ...call, receiver: { ...call, args: [] }, method: "not" }];
  } else if (method === "not" && is(receiver, "send", "csend") && receiver.method === "where") {
    yield ["rails/where", without(receiver)];
    yield ["rails/where", { ...receiver, args: call.args }];
  } else if (!FINDERS.has(method)) return;

  // What follows the first argument are the values for its placeholders.
  for (const changed of changingArguments(call, (argument) => (argument === call.args[0] ? looser(argument) : []))) {
    yield ["rails/where", changed];
  }
}

function* looser(conditions: Node): Generator<Node> {
  for (const fewer of changingPairs(conditions, (pair) => [null, ...nested(pair)])) if (fewer) yield fewer;
  yield* changingWords(conditions, SQL_OPERATOR, (word) => NEIGHBOURS.get(word.toUpperCase())!);
}

/** `where(books: { shelf: 1, lent: false })` */
function nested(pair: Node<"pair">): Node[] {
  return is(pair.value, "hash") ? [...looser(pair.value)].map((value) => ({ ...pair, value })) : [];
}
