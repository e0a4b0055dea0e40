import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { TARGET, TARGETS } from "./assignment.js";
import { keywordFirst, modifier } from "./if.js";
import { CLOSE, HEAD, hole, optional, primary, token, type Context, type Layout, type Part } from "./layout.js";
import { readsFromBody } from "./scope.js";
import { BODY, LOOP_CONDITION } from "./slot.js";

function looped(body: Node | null): Part[] {
  return [HEAD, ...optional(body, BODY), CLOSE, token("end", "end")];
}

/** `while a … end`, or `b while a`. A `begin` body cannot use the second form: `begin b end while a` runs `b` first. */
export function loop({ type, condition, body }: Node<"while" | "until">, at: Context): Layout {
  const asModifier = at.editing
    ? is(at.original, "while", "until") && !at.original.loc!.end
    : readsFromBody(condition, body, at.locals);
  if (asModifier && body?.type !== "kwbegin") return modifier(body, type, condition, at.slot);
  return keywordFirst([token("keyword", type), " ", hole(condition, LOOP_CONDITION), ...looped(body)], at.slot);
}

/** `begin … end while a` */
export function postLoop({ type, condition, body }: Node<"while_post" | "until_post">, at: Context): Layout {
  const inside: Node = body.type === "kwbegin" ? body : { type: "kwbegin", statements: [body] };
  return modifier(inside, type === "while_post" ? "while" : "until", condition, at.slot);
}

export function forLoop({ target, collection, body }: Node<"for">): Layout {
  const variables = hole(target, target.type === "mlhs" ? TARGETS : TARGET);
  const head = [token("keyword", "for"), " ", variables, " ", token("in", "in"), " ", hole(collection, LOOP_CONDITION)];
  return primary([...head, ...looped(body)]);
}
