import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import { item } from "./calls.js";
import { asWord } from "./strings.js";
import { extent, type Translations, type Translator } from "./translator.js";

const range =
  (inclusive: "irange" | "iflipflop", exclusive: "erange" | "eflipflop") =>
  (node: Prism.RangeNode | Prism.FlipFlopNode, t: Translator): Node => {
    const [from, to, operator] = [t.maybe(node.left), t.maybe(node.right), node.operatorLoc];
    const loc = t.map(t.join(extent(from) ?? operator, extent(to) ?? operator), { operator });
    return { type: node.isExcludeEnd() ? exclusive : inclusive, from, to, loc };
  };

/** `key:` or `"key":`. Prism includes the colon in the key, but the `parser` gem treats it as the pair's operator. */
function label(node: Prism.AssocNode, t: Translator): Node {
  const key = t.node(node.key);
  const { begin, end } = key.loc!;
  return { ...key, loc: t.map(t.trim(node.key.location, 0, 1), { begin, end: begin && end && t.trim(end, 0, 1) }) };
}

/** In `{ name: }` the value is omitted, so it gets the range of its key. */
function omittedValue(value: Node, key: Node, t: Translator): Node {
  const place = extent(key);
  if (value.type !== "match_var") {
    return { ...value, loc: t.map(place, value.type === "send" ? { selector: place } : { name: place }) };
  }
  const name = key.loc!.begin ? t.trim(place, 1, 1) : place;
  return { ...value, loc: t.map(t.trim(place, 0, -1), { name }) };
}

function pair(node: Prism.AssocNode, t: Translator): Node {
  const key = node.operatorLoc ? t.node(node.key) : label(node, t);
  const operator = node.operatorLoc ?? t.trim(node.key.location, node.key.location.length - 1, 0);
  const written = t.node(node.value);
  const value = node.value instanceof Prism.ImplicitNode ? omittedValue(written, key, t) : written;
  if (value !== written && value.type === "match_var") return value;
  return { type: "pair", key, value, loc: t.map(t.join(node.key.location, extent(value)), { operator }) };
}

export const collections = {
  ArrayNode(node, t) {
    const written = node.elements.map((element) => item(element, t));
    const elements = node.openingLoc && node.openingLoc.length > 1 ? written.map((word) => asWord(word, t)) : written;
    return { type: "array", elements, loc: t.listMap(node.openingLoc, elements, node.closingLoc) };
  },
  SplatNode(node, t) {
    const value = t.maybe(node.expression);
    const loc = t.map(t.join(node.operatorLoc, extent(value)), { operator: node.operatorLoc });
    return t.inPattern ? { type: "match_rest", target: value, loc } : { type: "splat", value, loc };
  },
  HashNode(node, t) {
    const elements = t.all(node.elements);
    return { type: "hash", elements, loc: t.listMap(node.openingLoc, elements, node.closingLoc) };
  },
  KeywordHashNode(node, t) {
    const elements = t.all(node.elements);
    return { type: "hash", elements, loc: t.map(t.across(elements) ?? node.location) };
  },
  AssocNode: pair,
  AssocSplatNode(node, t) {
    const value = t.maybe(node.value);
    const loc = t.map(t.join(node.operatorLoc, extent(value)), { operator: node.operatorLoc });
    if (t.inPattern) return { type: "match_rest", target: value, loc };
    return value ? { type: "kwsplat", value, loc } : { type: "forwarded_kwrestarg", loc: t.map(node.location) };
  },
  RangeNode: range("irange", "erange"),
  FlipFlopNode: range("iflipflop", "eflipflop"),
} satisfies Partial<Translations>;
