import type * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import { body, statementsOf } from "./statements.js";
import { extent, type Translations, type Translator } from "./translator.js";

/** `rescue A, B => error then …` */
function clause(node: Prism.RescueNode, t: Translator): Node {
  const elements = t.all(node.exceptions);
  const exceptions: Node | null =
    elements.length > 0 ? { type: "array", elements, loc: t.map(t.across(elements)) } : null;
  const [target, inside] = [t.maybe(node.reference), body(node.statements, t)];
  const head = extent(target ?? exceptions) ?? node.keywordLoc;
  const begin = node.thenKeywordLoc ?? t.semicolonAfter(head);
  const places = { keyword: node.keywordLoc, assoc: node.operatorLoc, begin };
  const loc = t.map(t.join(node.keywordLoc, extent(inside) ?? begin ?? head), places);
  return { type: "resbody", exceptions, target, body: inside, loc };
}

function rescued(node: Prism.BeginNode, t: Translator): Node | null {
  const inside = body(node.statements, t);
  const clauses: Node[] = [];
  for (let next = node.rescueClause; next; next = next.subsequent) clauses.push(t.node(next));
  if (clauses.length === 0) return inside;
  const [elseKeyword, alternative] = [node.elseClause?.elseKeywordLoc, body(node.elseClause?.statements ?? null, t)];
  const whole = t.join(extent(inside ?? clauses[0]!), extent(alternative) ?? elseKeyword ?? extent(clauses.at(-1)));
  return { type: "rescue", body: inside, clauses, alternative, loc: t.map(whole, { else: elseKeyword }) };
}

/** A body with its `rescue`, `else` and `ensure`. */
function guarded(node: Prism.BeginNode, t: Translator): Node | null {
  const inside = rescued(node, t);
  if (!node.ensureClause) return inside;
  const [keyword, cleanup] = [node.ensureClause.ensureKeywordLoc, body(node.ensureClause.statements, t)];
  const loc = t.map(t.join(extent(inside) ?? keyword, extent(cleanup) ?? keyword), { keyword });
  return { type: "ensure", body: inside, cleanup, loc };
}

export const exceptions = {
  BeginNode(node, t) {
    const { beginKeywordLoc: begin, endKeywordLoc: end } = node;
    // The body of a method, a class or a block needs no `begin`.
    if (!begin) return guarded(node, t) ?? { type: "nil", loc: t.map(node.location) };
    const statements = node.rescueClause || node.ensureClause ? [guarded(node, t)!] : statementsOf(node.statements, t);
    return { type: "kwbegin", statements, loc: t.map(node.location, { begin, end }) };
  },
  RescueNode: clause,
  RescueModifierNode(node, t) {
    const [inside, fallback] = [t.node(node.expression), t.node(node.rescueExpression)];
    const loc = t.map(t.join(node.keywordLoc, extent(fallback)), { keyword: node.keywordLoc });
    const clauses: Node[] = [{ type: "resbody", exceptions: null, target: null, body: fallback, loc }];
    return { type: "rescue", body: inside, clauses, alternative: null, loc: t.infixMap(inside, null, fallback) };
  },
} satisfies Partial<Translations>;
