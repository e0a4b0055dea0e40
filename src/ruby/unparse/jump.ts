import type { Node } from "../nodes.js";
import { bare, call } from "./arguments.js";
import { primary, token, type Context, type Layout } from "./layout.js";
import { RANK } from "./slot.js";

/** `return a, b`, `break`, `next a` */
export function jump(node: Node<"return" | "break" | "next">, at: Context): Layout {
  const keyword = token("keyword", node.type);
  if (node.args.length === 0) return primary([keyword]);
  return { rank: RANK.command, parts: [keyword, ...bare(node.args, at, 0, "last element")] };
}

/** `yield(a)`, `super()`, and the `super` that passes on its method's arguments. */
export function keywordCall(node: Node<"yield" | "super" | "zsuper">, at: Context): Layout {
  if (node.type === "zsuper") return primary([token("keyword", "super")]);
  return call([token("keyword", node.type)], node.args, at, node.type === "super");
}
