import type { Node } from "../src/ruby/nodes.js";
import type { Variants } from "./mutator.js";

/** Two operators can give the same number, as `one` and `increment` do for 0. Only the first of them is used. */
function* neighbours<N extends number | bigint>(
  value: N,
  to: readonly [N, N, N, N, N],
  build: (value: N) => Node,
): Variants {
  const operators = ["zero", "one", "increment", "decrement", "negate"] as const;
  for (const [index, other] of to.entries()) {
    if (other !== value && to.indexOf(other) === index) yield [`number/${operators[index]!}`, build(other)];
  }
}

/** `42` */
export function int({ value }: Node<"int">): Variants {
  return neighbours(value, [0n, 1n, value + 1n, value - 1n, -value], (other) => ({ type: "int", value: other }));
}

/** `1.5` */
export function float({ value }: Node<"float">): Variants {
  return fractions(value, (other) => ({ type: "float", value: other }));
}

/** `1.5r`, `2i` */
export function* suffixed({ type, value }: Node<"rational" | "complex">): Variants {
  const [, digits, suffix] = /^(-?\d{1,9}(?:\.\d{1,6})?)(ri?|i)$/.exec(value) ?? [];
  if (!digits) return yield ["number/zero", { type, value: type === "rational" ? "0r" : "0i" }];
  const places = digits.includes(".") && suffix === "i" ? ".0" : "";
  yield* fractions(Number(digits), (other) => ({
    type,
    value: `${other}${Number.isInteger(other) ? places : ""}${suffix}`,
  }));
}

function fractions(value: number, build: (value: number) => Node): Variants {
  // Rounding keeps `1.1 - 1` from being 0.10000000000000009.
  const step = (by: number): number => (Math.abs(value) < 1e12 ? Number((value + by).toPrecision(14)) : value + by);
  const [more, less] = Number.isFinite(value) ? [step(1), step(-1)] : [value, value];
  return neighbours(value, [0, 1, more, less, Number.isFinite(value) ? -value : value], build);
}
