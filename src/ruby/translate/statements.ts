import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import type { Place, PrismNode, Translations, Translator } from "./translator.js";

/** The statements of a body, which may be absent or a single node. */
export function statementsOf(node: PrismNode | null, t: Translator): Node[] {
  if (!node) return [];
  return node instanceof Prism.StatementsNode ? t.all(node.body) : [t.node(node)];
}

/** A body is null if it is empty, its statement if it has one, and a `begin` node if it has several. */
export function body(node: PrismNode | null, t: Translator): Node | null {
  const statements = statementsOf(node, t);
  if (statements.length < 2) return statements[0] ?? null;
  return { type: "begin", statements, loc: t.map(t.across(statements)) };
}

/** `(a; b)` or `#{a}` */
export function enclosed(begin: Place, statements: Node[], end: Place, t: Translator): Node {
  return { type: "begin", statements, loc: t.listMap(begin, statements, end) };
}

const hook =
  (type: "preexe" | "postexe") =>
  (node: Prism.PreExecutionNode | Prism.PostExecutionNode, t: Translator): Node => ({
    type,
    body: body(node.statements, t),
    loc: t.map(node.location, { keyword: node.keywordLoc, begin: node.openingLoc, end: node.closingLoc }),
  });

export const statements = {
  StatementsNode: (node, t) => body(node, t) ?? { type: "nil", loc: t.map(node.location) },
  ParenthesesNode: (node, t) => enclosed(node.openingLoc, statementsOf(node.body, t), node.closingLoc, t),
  PreExecutionNode: hook("preexe"),
  PostExecutionNode: hook("postexe"),
  ShareableConstantNode: (node, t) => t.node(node.write),
  ImplicitNode: (node, t) => t.node(node.value),
  // In code with a syntax error, a missing expression is translated as `nil`.
  ErrorRecoveryNode: (node, t) => t.maybe(node.unexpected) ?? { type: "nil", loc: t.map(node.location) },
} satisfies Partial<Translations>;
