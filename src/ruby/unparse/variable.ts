import type { Node } from "../nodes.js";
import { hole, primary, token, type Context, type Layout, type Part } from "./layout.js";
import { first, RANK } from "./slot.js";

export function variable(node: Node<"lvar" | "ivar" | "cvar" | "gvar" | "back_ref">): Layout {
  return primary([node.name]);
}

export function nthRef(node: Node<"nth_ref">): Layout {
  return primary([`$${node.index}`]);
}

/** `A`, `::A`, `a::A` */
export function constantPath({ scope, name }: Node<"const" | "casgn">, at: Context): Part[] {
  const named = token("name", name);
  if (!scope) return [named];
  const colons = token("double_colon", "::");
  return scope.type === "cbase" ? [colons, named] : [hole(scope, first(at.slot, RANK.primary)), colons, named];
}

export function constant(node: Node<"const">, at: Context): Layout {
  return primary(constantPath(node, at));
}
