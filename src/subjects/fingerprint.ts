import { createHash } from "node:crypto";
import type { Node } from "../ruby/nodes.js";
import { descendants, field, fieldsOf, is } from "../ruby/tree.js";

/** 16 hex digits that change with the code, but not with its layout, its comments or parentheses that add nothing. */
export function fingerprint(node: Node): string {
  return digest([node], false);
}

/** Like a fingerprint, but blind to names and literal values too. Empty for a body of two nodes or fewer. */
export function shape(node: Node): string {
  const [params, body] = partsOf(node);
  const [, , third] = body ? descendants(body) : [];
  return third ? digest([params, body], true) : "";
}

function partsOf(node: Node): [params: Node | null, body: Node | null] {
  if (is(node, "def", "defs", "block")) return [node.params, node.body];
  if (is(node, "numblock", "itblock")) return [null, node.body];
  return [null, is(node, "casgn") ? node.value : node];
}

function digest(roots: readonly (Node | null)[], blind: boolean): string {
  const waiting = [...roots];
  let text = "";
  while (waiting.length > 0) {
    let node = waiting.pop();
    while (is(node, "begin") && node.statements.length === 1) node = node.statements[0];
    text += blind && is(node, "false") ? "(true" : `(${node?.type ?? ""}`;
    for (const [name, kind] of node ? fieldsOf(node.type) : []) {
      const value = field(node!, name);
      if (kind === "node" || kind === "node?") {
        waiting.push(value as Node | null);
      } else if (kind === "nodes") {
        for (const child of value as Node[]) waiting.push(child);
        text += ` ${(value as Node[]).length}`;
      } else if (!blind || isOperator(name, value)) {
        text += ` ${String(value).length}:${String(value)}`;
      }
    }
  }
  // UTF-16 keeps apart the lone surrogates that stand for raw bytes.
  return createHash("sha256").update(text, "utf16le").digest("hex").slice(0, 16);
}

function isOperator(name: string, value: unknown): boolean {
  return (name === "method" || name === "operator") && /^[!-/:-@[-^`{-~]+$/.test(value as string);
}
