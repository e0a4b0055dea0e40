import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import { branchMap, caseMap } from "./conditions.js";
import { body, enclosed } from "./statements.js";
import { extent, type Place, type PrismNode, type Translations, type Translator } from "./translator.js";

type Listed = Prism.ArrayPatternNode | Prism.FindPatternNode | Prism.HashPatternNode;
type ListType = "array_pattern" | "array_pattern_with_tail" | "find_pattern" | "hash_pattern";

/** In `Const(a, b)` the brackets belong to the `const_pattern` around the list. */
function list(type: ListType, node: Listed, items: readonly (PrismNode | null)[], t: Translator): Node {
  const elements = t.all(items.filter((item) => item !== null));
  const { openingLoc: begin, closingLoc: end } = node;
  const tail = "rest" in node && node.rest instanceof Prism.ImplicitRestNode ? node.rest.location : null;
  const inner = t.across(elements);
  const bare = inner && t.map(t.join(inner, tail));
  const bracketed = t.map(begin ? t.join(begin, end) : node.location, { begin, end });
  if (!node.constant) return { type, elements, loc: begin ? bracketed : (bare ?? bracketed) };
  const pattern: Node = { type, elements, loc: bare ?? bracketed };
  return { type: "const_pattern", constant: t.node(node.constant), pattern, loc: t.map(node.location, { begin, end }) };
}

/** Prism has `in a if b` as the modifier `a if b`. */
function guardedPattern(node: PrismNode, t: Translator): [Node, Node | null] {
  const unless = node instanceof Prism.UnlessNode;
  const inner = (unless || node instanceof Prism.IfNode) && node.statements?.body[0];
  if (!inner) return [t.pattern(node), null];
  const keyword = unless ? node.unlessKeywordLoc : (node.ifKeywordLoc ?? node.location);
  const [pattern, condition] = [t.pattern(inner), t.node(node.predicate)];
  const loc = t.map(t.join(keyword, extent(condition)), { keyword });
  return [pattern, { type: unless ? "unless_guard" : "if_guard", condition, loc }];
}

function oneLine(
  type: "match_pattern" | "match_pattern_p",
  node: Prism.MatchRequiredNode | Prism.MatchPredicateNode,
  operator: Place,
  t: Translator,
): Node {
  const [value, pattern] = [t.node(node.value), t.pattern(node.pattern)];
  return { type, value, pattern, loc: t.infixMap(value, operator, pattern) };
}

function pin(selector: Place, value: Node, t: Translator): Node {
  return { type: "pin", value, loc: t.map(t.join(selector, extent(value)), { selector }) };
}

export const patterns = {
  CaseMatchNode(node, t) {
    const { elseClause } = node;
    const value: Node = t.maybe(node.predicate) ?? { type: "nil", loc: t.map(node.caseKeywordLoc) };
    const alternative: Node | null =
      elseClause && (body(elseClause.statements, t) ?? { type: "empty_else", loc: t.map(elseClause.elseKeywordLoc) });
    return { type: "case_match", value, branches: t.all(node.conditions), alternative, loc: caseMap(node, t) };
  },
  InNode(node, t) {
    const [pattern, guard] = guardedPattern(node.pattern, t);
    const inside = body(node.statements, t);
    const loc = branchMap(node.inKeywordLoc, extent(guard ?? pattern), node.thenKeywordLoc, inside, t);
    return { type: "in_pattern", pattern, guard, body: inside, loc };
  },
  MatchRequiredNode: (node, t) => oneLine("match_pattern", node, node.operatorLoc, t),
  MatchPredicateNode: (node, t) => oneLine("match_pattern_p", node, node.keywordLoc, t),
  ArrayPatternNode: (node, t) =>
    node.rest instanceof Prism.ImplicitRestNode
      ? list("array_pattern_with_tail", node, node.requireds, t)
      : list("array_pattern", node, [...node.requireds, node.rest, ...node.posts], t),
  FindPatternNode: (node, t) => list("find_pattern", node, [node.left, ...node.requireds, node.right], t),
  HashPatternNode: (node, t) => list("hash_pattern", node, [...node.elements, node.rest], t),
  AlternationPatternNode(node, t) {
    const [left, right] = [t.node(node.left), t.node(node.right)];
    return { type: "match_alt", left, right, loc: t.infixMap(left, node.operatorLoc, right) };
  },
  CapturePatternNode(node, t) {
    const [pattern, target] = [t.node(node.value), t.node(node.target)];
    return { type: "match_as", pattern, target, loc: t.infixMap(pattern, node.operatorLoc, target) };
  },
  PinnedVariableNode: (node, t) => pin(node.operatorLoc, t.node(node.variable), t),
  PinnedExpressionNode: (node, t) =>
    pin(node.operatorLoc, enclosed(node.lparenLoc, [t.pattern(node.expression, false)], node.rparenLoc, t), t),
} satisfies Partial<Translations>;
