import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import type { SourceMap } from "../source-map.js";
import { body } from "./statements.js";
import { extent, startOf, type Place, type Translations, type Translator } from "./translator.js";

/** The map of `body if condition`, and of the other modifiers. */
export function modifierMap(keyword: Place, inside: Node | null, condition: Node, t: Translator): SourceMap {
  return t.map(t.join(extent(inside) ?? keyword, extent(condition)), { keyword });
}

export function isModifier(keyword: Place, node: { location: Place }): boolean {
  return startOf(keyword) > startOf(node.location);
}

/** The keyword and the body of what follows a branch: `else …` or `elsif …`. */
function otherwise(node: Prism.Node | null, t: Translator): [Place | null, Node | null] {
  if (node instanceof Prism.ElseNode) return [node.elseKeywordLoc, body(node.statements, t)];
  return [node instanceof Prism.IfNode ? node.ifKeywordLoc : null, t.maybe(node)];
}

function conditional(node: Prism.IfNode | Prism.UnlessNode, t: Translator): Node {
  const unless = node instanceof Prism.UnlessNode;
  const keyword = unless ? node.unlessKeywordLoc : node.ifKeywordLoc;
  const [condition, first] = [t.node(node.predicate), body(node.statements, t)];
  const [elseKeyword, second] = otherwise(unless ? node.elseClause : node.subsequent, t);
  let loc: SourceMap;
  if (!keyword) {
    loc = t.map(t.join(extent(condition), extent(second)), { question: node.thenKeywordLoc, colon: elseKeyword });
  } else if (isModifier(keyword, node)) {
    loc = modifierMap(keyword, first, condition, t);
  } else {
    // For an `elsif` that has no `then`, Prism reports the `then` of an earlier branch, which we ignore.
    const then = node.thenKeywordLoc && startOf(node.thenKeywordLoc) > startOf(keyword) ? node.thenKeywordLoc : null;
    const begin = then ?? t.semicolonAfter(extent(condition));
    // In `if … elsif … end`, the `end` belongs to the `if` and not to the `elsif`.
    const end = t.text(keyword) === "elsif" ? null : node.endKeywordLoc;
    const last = end ?? extent(second) ?? elseKeyword ?? extent(first) ?? begin ?? extent(condition);
    loc = t.map(t.join(keyword, last), { keyword, begin, else: elseKeyword, end });
  }
  return { type: "if", condition, consequent: unless ? second : first, alternative: unless ? first : second, loc };
}

export function caseMap(node: Prism.CaseNode | Prism.CaseMatchNode, t: Translator): SourceMap {
  const { caseKeywordLoc: keyword, elseClause, endKeywordLoc: end } = node;
  return t.map(node.location, { keyword, else: elseClause?.elseKeywordLoc, end });
}

/** The map of `when head then inside` or `in head then inside`. */
export function branchMap(
  keyword: Place,
  head: Place,
  then: Place | null,
  inside: Node | null,
  t: Translator,
): SourceMap {
  return t.map(t.join(keyword, extent(inside) ?? head), { keyword, begin: then ?? t.semicolonAfter(head) });
}

const logical =
  (type: "and" | "or") =>
  (node: Prism.AndNode | Prism.OrNode, t: Translator): Node => {
    const [left, right] = [t.node(node.left), t.node(node.right)];
    return { type, left, right, loc: t.infixMap(left, node.operatorLoc, right) };
  };

export const conditions = {
  AndNode: logical("and"),
  OrNode: logical("or"),
  IfNode: conditional,
  UnlessNode: conditional,
  CaseNode: (node, t) => ({
    type: "case",
    value: t.maybe(node.predicate),
    branches: t.all(node.conditions),
    alternative: body(node.elseClause?.statements ?? null, t),
    loc: caseMap(node, t),
  }),
  WhenNode(node, t) {
    const [conditions, inside] = [t.all(node.conditions), body(node.statements, t)];
    const head = extent(conditions.at(-1)) ?? node.whenKeywordLoc;
    const loc = branchMap(node.whenKeywordLoc, head, node.thenKeywordLoc, inside, t);
    return { type: "when", conditions, body: inside, loc };
  },
} satisfies Partial<Translations>;
