import type * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import { extent, type Place, type Translations, type Translator } from "./translator.js";

const variable =
  (type: "lvar" | "ivar" | "cvar" | "gvar") =>
  ({ name, location }: { name: string; location: Place }, t: Translator): Node => ({
    type,
    name,
    loc: t.map(location, { name: location }),
  });

/** `Scope::Name` or `::Name` */
export function constantPath(
  node: Prism.ConstantPathNode | Prism.ConstantPathTargetNode,
  t: Translator,
): Node<"const"> {
  const scope: Node = t.maybe(node.parent) ?? { type: "cbase", loc: t.map(node.delimiterLoc) };
  const loc = t.map(t.join(extent(scope), node.nameLoc), { double_colon: node.delimiterLoc, name: node.nameLoc });
  return { type: "const", scope, name: node.name ?? "", loc };
}

export const variables = {
  LocalVariableReadNode: variable("lvar"),
  ItLocalVariableReadNode: ({ location }, t) => variable("lvar")({ name: "it", location }, t),
  InstanceVariableReadNode: variable("ivar"),
  ClassVariableReadNode: variable("cvar"),
  GlobalVariableReadNode: variable("gvar"),
  NumberedReferenceReadNode: (node, t) => ({
    type: "nth_ref",
    index: Number(t.text(node.location).slice(1)),
    loc: t.map(node.location),
  }),
  BackReferenceReadNode: (node, t) => ({ type: "back_ref", name: node.name, loc: t.map(node.location) }),
  ConstantReadNode: ({ name, location }, t) => ({
    type: "const",
    scope: null,
    name,
    loc: t.map(location, { name: location }),
  }),
  ConstantPathNode: constantPath,
  DefinedNode(node, t) {
    const value = t.node(node.value);
    const places = { keyword: node.keywordLoc, begin: node.lparenLoc, end: node.rparenLoc };
    return { type: "defined?", value, loc: t.map(t.join(node.keywordLoc, node.rparenLoc ?? extent(value)), places) };
  },
} satisfies Partial<Translations>;
