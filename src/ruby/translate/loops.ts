import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import { isModifier, modifierMap } from "./conditions.js";
import { body } from "./statements.js";
import { extent, type Translations, type Translator } from "./translator.js";

function loop(node: Prism.WhileNode | Prism.UntilNode, t: Translator): Node {
  const [type, keyword] =
    node instanceof Prism.WhileNode
      ? (["while", node.whileKeywordLoc] as const)
      : (["until", node.untilKeywordLoc] as const);
  const [condition, inside] = [t.node(node.predicate), body(node.statements, t)];
  if (!isModifier(keyword, node)) {
    const begin = node.doKeywordLoc ?? t.semicolonAfter(extent(condition));
    return { type, condition, body: inside, loc: t.map(node.location, { keyword, begin, end: node.endKeywordLoc }) };
  }
  const loc = modifierMap(keyword, inside, condition, t);
  if (inside?.type === "kwbegin") return { type: `${type}_post`, condition, body: inside, loc };
  return { type, condition, body: inside, loc };
}

export const loops = {
  WhileNode: loop,
  UntilNode: loop,
  ForNode(node, t) {
    const [index, collection] = [t.node(node.index), t.node(node.collection)];
    const target: Node = index.type === "splat" ? { type: "mlhs", targets: [index], loc: t.map(extent(index)) } : index;
    const loc = t.map(node.location, {
      keyword: node.forKeywordLoc,
      in: node.inKeywordLoc,
      begin: node.doKeywordLoc ?? t.semicolonAfter(extent(collection)),
      end: node.endKeywordLoc,
    });
    return { type: "for", target, collection, body: body(node.statements, t), loc };
  },
} satisfies Partial<Translations>;
