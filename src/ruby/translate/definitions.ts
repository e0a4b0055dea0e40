import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import { parametersOf } from "./parameters.js";
import { body } from "./statements.js";
import { extent, type Translations, type Translator } from "./translator.js";

function method(node: Prism.DefNode, t: Translator): Node {
  // The parentheses of `def (a).b` belong to the definition.
  const target = t.maybe((node.receiver instanceof Prism.ParenthesesNode && node.receiver.body) || node.receiver);
  const list = parametersOf(node.parameters, t);
  const params: Node = { type: "args", params: list, loc: t.listMap(node.lparenLoc, list, node.rparenLoc) };
  const inside = body(node.body, t);
  const loc = t.map(t.join(node.defKeywordLoc, node.endKeywordLoc ?? extent(inside)), {
    keyword: node.defKeywordLoc,
    operator: node.operatorLoc,
    name: node.nameLoc,
    assignment: node.equalLoc,
    end: node.endKeywordLoc,
  });
  const { name } = node;
  return target
    ? { type: "defs", target, name, params, body: inside, loc }
    : { type: "def", name, params, body: inside, loc };
}

function alias(node: Prism.AliasMethodNode | Prism.AliasGlobalVariableNode, t: Translator): Node {
  const loc = t.map(node.location, { keyword: node.keywordLoc });
  return { type: "alias", name: t.node(node.newName), original: t.node(node.oldName), loc };
}

export const definitions = {
  ModuleNode(node, t) {
    const name = t.node(node.constantPath);
    const loc = t.map(node.location, { keyword: node.moduleKeywordLoc, name: extent(name), end: node.endKeywordLoc });
    return { type: "module", name, body: body(node.body, t), loc };
  },
  ClassNode(node, t) {
    const name = t.node(node.constantPath);
    const { classKeywordLoc: keyword, inheritanceOperatorLoc: operator, endKeywordLoc: end } = node;
    const loc = t.map(node.location, { keyword, name: extent(name), operator, end });
    return { type: "class", name, superclass: t.maybe(node.superclass), body: body(node.body, t), loc };
  },
  SingletonClassNode: (node, t) => ({
    type: "sclass",
    target: t.node(node.expression),
    body: body(node.body, t),
    loc: t.map(node.location, { keyword: node.classKeywordLoc, operator: node.operatorLoc, end: node.endKeywordLoc }),
  }),
  DefNode: method,
  UndefNode: (node, t) => ({
    type: "undef",
    names: t.all(node.names),
    loc: t.map(node.location, { keyword: node.keywordLoc }),
  }),
  AliasMethodNode: alias,
  AliasGlobalVariableNode: alias,
} satisfies Partial<Translations>;
