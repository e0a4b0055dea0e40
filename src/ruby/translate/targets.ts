import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import type { PrismNode, Translator } from "./translator.js";

/** The targets of a multiple assignment: `a, (b, c), *d`. The trailing comma of `a, = b` has no node in our tree. */
export function targetList(
  node: Prism.MultiTargetNode | Prism.MultiWriteNode,
  t: Translator,
  translate = (target: PrismNode): Node => t.node(target),
): Node<"mlhs"> {
  const rest = node.rest && !(node.rest instanceof Prism.ImplicitRestNode) ? [node.rest] : [];
  const targets = [...node.lefts, ...rest, ...node.rights].map(translate);
  const loc = t.listMap(node.lparenLoc, targets, node.rparenLoc);
  return { type: "mlhs", targets, loc: loc.expression ? loc : t.map(node.location) };
}
