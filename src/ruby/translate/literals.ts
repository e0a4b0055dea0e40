import type { Node } from "../nodes.js";
import type { SourceMap } from "../source-map.js";
import type { PrismNode, Translations, Translator } from "./translator.js";

type Bare = Exclude<{ [T in Node["type"]]: { type: T } extends Node<T> ? T : never }[Node["type"]], undefined>;

/** A node without children. */
export const leaf =
  (type: Bare) =>
  (node: PrismNode, t: Translator): Node => ({ type, loc: t.map(node.location) });

/** Prism's JavaScript misreads integers of 32 bits and more, so they are read from the source. */
function integer(literal: string): bigint {
  const digits = literal
    .replace(/[-+_]/g, "")
    .replace(/^0d/i, "")
    .replace(/^0(?=\d)/, "0o");
  const size = /^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(digits) ? BigInt(digits) : 0n;
  return literal.startsWith("-") ? -size : size;
}

/** `0x10r` → `16r`, `+1_0.5i` → `10.5i` */
function inDecimal(literal: string): string {
  const [, number = "", suffix = ""] = /^(.*?)(r?i?)$/s.exec(literal)!;
  const fractional = !/x/i.test(number) && /[.e]/i.test(number);
  return `${fractional ? number.replace(/^\+|_/g, "") : integer(number)}${suffix}`;
}

function numberMap({ location }: PrismNode, t: Translator): SourceMap {
  const signed = "+-".includes(String.fromCharCode(t.source.bytes[location.startOffset]!));
  return t.map(location, signed ? { operator: t.trim(location, 0, location.length - 1) } : undefined);
}

export const literals = {
  NilNode: leaf("nil"),
  TrueNode: leaf("true"),
  FalseNode: leaf("false"),
  SelfNode: leaf("self"),
  SourceFileNode: leaf("__FILE__"),
  SourceLineNode: leaf("__LINE__"),
  SourceEncodingNode: leaf("__ENCODING__"),
  IntegerNode: (node, t) => ({ type: "int", value: integer(t.text(node.location)), loc: numberMap(node, t) }),
  FloatNode: (node, t) => ({ type: "float", value: node.value, loc: numberMap(node, t) }),
  RationalNode: (node, t) => ({ type: "rational", value: inDecimal(t.text(node.location)), loc: numberMap(node, t) }),
  ImaginaryNode: (node, t) => ({ type: "complex", value: inDecimal(t.text(node.location)), loc: numberMap(node, t) }),
} satisfies Partial<Translations>;
