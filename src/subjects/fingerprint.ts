import { hash } from "node:crypto";
import type { Node } from "../ruby/nodes.js";
import { descendants, field, fieldsOf, is } from "../ruby/tree.js";

const OPERATOR = /^[!-/:-@[-^`{-~]+$/;

/** 16 hex digits that change with the code, but not with its layout, its comments or parentheses that add nothing. */
export function fingerprint(node: Node): string {
  return digest(serialize(node, false));
}

/** Like a fingerprint, but it also ignores names and literal values. It is empty for a body of two nodes or fewer. */
export function shape(node: Node): string {
  const [params, body] = partsOf(node);
  const [, , third] = body ? descendants(body) : [];
  return third ? digest(serialize(params, true) + serialize(body, true)) : "";
}

function partsOf(node: Node): [params: Node | null, body: Node | null] {
  if (is(node, "def", "defs", "block")) return [node.params, node.body];
  if (is(node, "numblock", "itblock")) return [null, node.body];
  return [null, is(node, "casgn") ? node.value : node];
}

function digest(text: string): string {
  return hash("sha1", text).slice(0, 16);
}

function serialize(node: Node | null, shapeOnly: boolean): string {
  if (!node) return "()";
  if (node.type === "begin" && node.statements.length === 1) return serialize(node.statements[0]!, shapeOnly);
  let text = shapeOnly && node.type === "false" ? "(true" : `(${node.type}`;
  for (const [name, kind] of fieldsOf(node.type)) {
    const value = field(node, name);
    if (kind === "node" || kind === "node?") text += serialize(value as Node | null, shapeOnly);
    else if (kind === "nodes") for (const child of value as Node[]) text += serialize(child, shapeOnly);
    else if (shapeOnly)
      text += (name === "method" || name === "operator") && OPERATOR.test(value as string) ? value : "";
    // Raw bytes are stored as lone surrogates, which would all hash alike in UTF-8. JSON escapes keep them distinct.
    else text += kind === "text" ? JSON.stringify(value) : ` ${String(value)}`;
  }
  return `${text})`;
}
