import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import { parametersOf } from "./parameters.js";
import { body } from "./statements.js";
import { extent, type PrismNode, type Translations, type Translator } from "./translator.js";

/** A block's only parameter, as in `|a|` or `|(a, b)|`, is a `procarg0`. With a comma, as in `|a,|`, it is not. */
function asProcarg(param: Node, t: Translator): Node {
  if (param.type === "mlhs") return { type: "procarg0", params: param.targets, loc: param.loc };
  return param.type === "arg" ? { type: "procarg0", params: [param], loc: t.map(extent(param)) } : param;
}

function blockParameters(node: PrismNode | null, lambda: boolean, t: Translator): Node {
  if (!(node instanceof Prism.BlockParametersNode)) return { type: "args", params: [], loc: t.map(null) };
  const own = parametersOf(node.parameters, t);
  const alone = !lambda && own.length === 1 && !node.parameters?.rest;
  const params = [...(alone ? [asProcarg(own[0]!, t)] : own), ...t.all(node.locals)];
  return { type: "args", params, loc: t.listMap(node.openingLoc, params, node.closingLoc) };
}

function block(call: Node, node: Prism.BlockNode | Prism.LambdaNode, t: Translator): Node {
  const { parameters, openingLoc: begin, closingLoc: end } = node;
  const [inside, loc] = [body(node.body, t), t.map(t.join(extent(call), end), { begin, end })];
  if (parameters instanceof Prism.NumberedParametersNode) {
    return { type: "numblock", call, count: parameters.maximum, body: inside, loc };
  }
  if (parameters instanceof Prism.ItParametersNode) return { type: "itblock", call, name: "it", body: inside, loc };
  return { type: "block", call, params: blockParameters(parameters, call.type === "lambda", t), body: inside, loc };
}

/** Wraps the call in a block node if it has a `{ }` or `do … end` block. */
export function withBlock(call: Node, node: PrismNode | null, t: Translator): Node {
  return node instanceof Prism.BlockNode ? block(call, node, t) : call;
}

export const blocks = {
  LambdaNode(node, t) {
    // A lambda may stand in a pattern, but its body is ordinary code.
    if (t.inPattern) return t.pattern(node, false);
    return block({ type: "lambda", loc: t.map(node.operatorLoc) }, node, t);
  },
} satisfies Partial<Translations>;
