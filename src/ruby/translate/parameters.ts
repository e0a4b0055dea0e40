import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import { leaf } from "./literals.js";
import { targetList } from "./targets.js";
import { extent, type Place, type PrismNode, type Translations, type Translator } from "./translator.js";

/** In `def m((a, *b))`, Prism uses assignment nodes for `(a, *b)`. We translate its contents as parameters. */
function parameter(node: PrismNode, t: Translator): Node {
  if (node instanceof Prism.MultiTargetNode) return targetList(node, t, (inner) => parameter(inner, t));
  if (!(node instanceof Prism.SplatNode)) return t.node(node);
  const named = node.expression instanceof Prism.RequiredParameterNode ? node.expression : null;
  return { type: "restarg", name: named?.name ?? null, loc: t.map(node.location, { name: named?.location }) };
}

export function parametersOf(node: Prism.ParametersNode | null, t: Translator): Node[] {
  if (!node) return [];
  const { requireds, optionals, rest, posts, keywords, keywordRest, block } = node;
  return [...requireds, ...optionals, rest, ...posts, ...keywords, keywordRest, block]
    .filter((param): param is PrismNode => param !== null && !(param instanceof Prism.ImplicitRestNode))
    .map((param) => parameter(param, t));
}

const plain =
  (type: "arg" | "shadowarg") =>
  ({ name, location }: { name: string; location: Place }, t: Translator): Node => ({
    type,
    name,
    loc: t.map(location, { name: location }),
  });

const prefixed =
  (type: "restarg" | "kwrestarg" | "blockarg") =>
  (node: { name: string | null; location: Place; nameLoc: Place | null }, t: Translator): Node => ({
    type,
    name: node.name,
    loc: t.map(node.location, { name: node.nameLoc }),
  });

export const parameters = {
  RequiredParameterNode: plain("arg"),
  BlockLocalVariableNode: plain("shadowarg"),
  RestParameterNode: prefixed("restarg"),
  KeywordRestParameterNode: prefixed("kwrestarg"),
  BlockParameterNode: prefixed("blockarg"),
  ForwardingParameterNode: leaf("forward_arg"),
  OptionalParameterNode(node, t) {
    const value = t.node(node.value);
    const loc = t.map(t.join(node.nameLoc, extent(value)), { name: node.nameLoc, operator: node.operatorLoc });
    return { type: "optarg", name: node.name, value, loc };
  },
  RequiredKeywordParameterNode: ({ name, nameLoc }, t) => ({
    type: "kwarg",
    name,
    loc: t.map(nameLoc, { name: t.trim(nameLoc, 0, 1) }),
  }),
  OptionalKeywordParameterNode(node, t) {
    const value = t.node(node.value);
    const loc = t.map(t.join(node.nameLoc, extent(value)), { name: t.trim(node.nameLoc, 0, 1) });
    return { type: "kwoptarg", name: node.name, value, loc };
  },
  NoKeywordsParameterNode: (node, t) => ({
    type: t.inPattern ? "match_nil_pattern" : "kwnilarg",
    loc: t.map(node.location, { name: node.keywordLoc }),
  }),
  NoBlockParameterNode: (node, t) => ({ type: "blocknilarg", loc: t.map(node.location, { name: node.keywordLoc }) }),
} satisfies Partial<Translations>;
