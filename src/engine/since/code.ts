import type { Node } from "../../ruby/nodes.js";
import { children, field, fieldsOf, is } from "../../ruby/tree.js";

/** Says which inner nodes to leave out, such as the tests of a group. */
export type LeaveOut = (node: Node) => boolean;

/** Returns a text for the tree that ignores layout and comments. */
export function describeTree(root: Node | null, leaveOut: LeaveOut = () => false): string {
  const describe = (node: Node | null): string => {
    if (!node || (node !== root && leaveOut(node))) return "";
    const parts = fieldsOf(node.type).map(([name, kind]) => {
      const value = field(node, name);
      if (kind === "nodes") return (value as Node[]).map(describe).join("");
      return kind === "node" || kind === "node?" ? describe(value as Node | null) : JSON.stringify(String(value));
    });
    // A sequence counts as its statements, so that it does not matter how many of them were left out.
    if (node.type === "begin" && !node.loc?.begin) return parts[0]!;
    return `(${node.type}${node.type === "__LINE__" ? node.loc?.expression?.line : ""} ${parts.join(" ")})`;
  };
  return describe(root);
}

/** The node and all below it, less what is left out. */
export function nodesIn(root: Node | null, leaveOut: LeaveOut = () => false): Node[] {
  const nodes = root ? [root] : [];
  for (const node of nodes) for (const child of children(node)) if (!leaveOut(child)) nodes.push(child);
  return nodes;
}

/**
 * Returns every name that the code could refer to. Ruby can look a name up from a string, as in
 * `const_get("Plan::SEATS")`, so each string and symbol counts too, both whole and word by word.
 */
export function namesIn(root: Node | null, leaveOut?: LeaveOut): Set<string> {
  const names = new Set<string>();
  for (const node of nodesIn(root, leaveOut)) {
    for (const [name] of fieldsOf(node.type)) {
      const value = field(node, name);
      if (typeof value !== "string") continue;
      names.add(value);
      if (is(node, "str", "sym")) for (const word of wordsIn(value)) names.add(word);
    }
  }
  return names;
}

function wordsIn(text: string): string[] {
  return text.match(/[\p{L}\p{N}_]+[?!]?/gu) ?? [];
}

export function statementsOf(body: Node | null): readonly Node[] {
  return is(body, "begin") ? body.statements : body ? [body] : [];
}

/** The call itself, or the call that a block is given to. */
export function callOf(node: Node): Node<"send"> | undefined {
  const call = is(node, "block", "numblock", "itblock") ? node.call : node;
  return is(call, "send") ? call : undefined;
}

/** Gives `Cart` for `Shop::Cart`. We match constants by this part alone, which can only select more. */
export function lastName(name: string): string {
  return name.split("::").at(-1)!;
}

/** Whether the statement only loads code, as `require "json"` does. */
export function isRequire(node: Node): boolean {
  return is(node, "send") && ["require", "require_relative", "autoload"].includes(node.method);
}
