import type { Node, NodeType } from "../ruby/nodes.js";
import { eachNode } from "./each-node.js";

const DECISIONS = new Set<NodeType>([
  ...(["if", "when", "in_pattern", "if_guard", "unless_guard", "resbody"] as const),
  ...(["while", "until", "while_post", "until_post", "for"] as const),
  ...(["and", "or", "and_asgn", "or_asgn", "csend"] as const),
]);

/** Cyclomatic complexity: one, and one more for each point where the code can go two ways. */
export function complexity(node: Node): number {
  let paths = 1;
  eachNode(node, ({ type }) => (paths += DECISIONS.has(type) ? 1 : 0));
  return paths;
}
