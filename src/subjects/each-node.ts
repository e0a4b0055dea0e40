import type { Node } from "../ruby/nodes.js";
import { field, fieldsOf } from "../ruby/tree.js";

/** Visits the same nodes as `descendants`, but allocates nothing, because a listing visits every node of a project. */
export function eachNode(node: Node, visit: (node: Node) => void): void {
  visit(node);
  for (const [name, kind] of fieldsOf(node.type)) {
    const value = field(node, name);
    if (kind === "nodes") for (const child of value as Node[]) eachNode(child, visit);
    else if (value && (kind === "node" || kind === "node?")) eachNode(value as Node, visit);
  }
}
