import { createHash } from "node:crypto";
import type { Node } from "../../ruby/nodes.js";
import { field, fieldsOf } from "../../ruby/tree.js";

export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("base64url").slice(0, 22);
}

/**
 * Returns a text for the tree that ignores layout and comments. `trim` may replace any node with a smaller one, or with
 * null.
 */
export function describeTree(root: Node | null, trim: (node: Node) => Node | null = (node) => node): string {
  const describe = (original: Node | null): string => {
    const node = original && trim(original);
    if (!node) return "";
    const parts = fieldsOf(node.type).map(([name, kind]) => {
      const value = field(node, name);
      if (kind === "nodes") return (value as Node[]).map(describe).join("");
      return kind === "node" || kind === "node?" ? describe(value as Node | null) : JSON.stringify(String(value));
    });
    // A sequence counts as its statements, so that it does not matter how many of them were trimmed away.
    if (node.type === "begin" && !node.loc?.begin) return parts[0]!;
    return `(${node.type}${node.type === "__LINE__" ? node.loc?.expression?.line : ""} ${parts.join(" ")})`;
  };
  return describe(root);
}
