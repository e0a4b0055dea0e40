import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { call } from "./build.js";
import type { Variants } from "./mutator.js";
import type { Operator } from "./operators.js";
import { bare, type Place } from "./place.js";

const STRICTER = new Map<string, readonly [Operator, string]>([
  ["is_a?", ["strict/class", "instance_of?"]],
  ["kind_of?", ["strict/class", "instance_of?"]],
  ["to_s", ["strict/conversion", "to_str"]],
  ["to_i", ["strict/conversion", "to_int"]],
  ["to_a", ["strict/conversion", "to_ary"]],
  ["to_h", ["strict/conversion", "to_hash"]],
  ["send", ["strict/visibility", "public_send"]],
  ["__send__", ["strict/visibility", "public_send"]],
  ["method", ["strict/visibility", "public_method"]],
  ["instance_method", ["strict/visibility", "public_instance_method"]],
  ["at", ["strict/fetch", "fetch"]],
  ["values_at", ["strict/fetch", "fetch_values"]],
]);

const CONVERSIONS = new Map([
  ["to_i", "Integer"],
  ["to_f", "Float"],
  ["to_r", "Rational"],
]);

/** Classes that can have no instance of a subclass. */
const FINAL = new Set(["Symbol", "Integer", "Float", "NilClass", "TrueClass", "FalseClass"]);

/** Replaces a call with a stricter one that accepts fewer inputs, such as `is_a?` with `instance_of?`. */
export function* strictness(node: Node<"send" | "csend">, place: Place): Variants {
  const { receiver, method, args } = node;
  const [operator, stricter] = STRICTER.get(method) ?? [];
  if (operator && stricter && applies(operator, node)) yield [operator, { ...node, method: stricter }];
  if (!receiver || place.role === "call") return;
  const conversion = CONVERSIONS.get(method);
  if (conversion && node.type === "send") yield ["strict/conversion", call(null, conversion, receiver, ...args)];
  if (args.length !== 1) return;
  if (place.use === "truth" && (method === "=~" || method === "match")) {
    yield ["strict/predicate", { ...node, method: "match?" }];
  }
  for (const equality of equalities(method, [bare(receiver), bare(args[0]!)])) {
    const strict = { ...node, method: equality };
    yield ["strict/equality", method === "!=" ? call(strict, "!") : strict];
  }
}

function applies(operator: Operator, { receiver, args }: Node<"send" | "csend">): boolean {
  const [first] = args;
  if (operator === "strict/class") return !(is(first, "const") && FINAL.has(first.name));
  if (operator === "strict/conversion") return args.length === 0;
  // `Time.at` does not look up an element, so it has no `fetch` form.
  return args.length > 0 && (operator !== "strict/fetch" || !is(receiver, "const"));
}

/**
 * The stricter comparisons to try. A symbol, nil or a boolean equals only itself, so it has none. `equal?` is skipped
 * for literals: for a small integer it is the same as `eql?`, and for other literals it is always false.
 */
function equalities(method: string, operands: readonly Node[]): string[] {
  if (operands.some((operand) => is(operand, "sym", "dsym", "nil", "true", "false"))) return [];
  const literal = operands.some((operand) => is(operand, "int", "float", "str", "dstr", "array", "hash"));
  const identity = literal ? [] : ["equal?"];
  if (method === "eql?") return identity;
  return method === "==" || method === "!=" ? ["eql?", ...identity] : [];
}
