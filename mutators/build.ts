import type { Node } from "../src/ruby/nodes.js";

export const NIL: Node = { type: "nil" };
export const TRUE: Node = { type: "true" };
export const FALSE: Node = { type: "false" };
export const SELF: Node = { type: "self" };

/** The text of a string or symbol that no code expects. */
export const UNEXPECTED_TEXT = "changeling";

export function str(value: string): Node<"str"> {
  return { type: "str", value };
}

export function call(receiver: Node | null, method: string, ...args: Node[]): Node<"send"> {
  return { type: "send", receiver, method, args };
}

/** The statements of some bodies, one after the other. */
export function sequence(...bodies: (Node | null)[]): Node {
  const statements = bodies.flatMap(statementsOf);
  return statements.length > 1 ? { type: "begin", statements } : (statements[0] ?? NIL);
}

function statementsOf(body: Node | null): readonly Node[] {
  if (!body) return [];
  return body.type === "begin" && !body.loc?.begin ? body.statements : [body];
}
