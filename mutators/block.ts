import type { Node } from "../src/ruby/nodes.js";
import { descendants, is } from "../src/ruby/tree.js";
import { NIL } from "./build.js";
import { toNil } from "./constants.js";
import { methodBody } from "./method-body.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";
import { callReplacements } from "./send.js";

export type Block = Node<"block" | "numblock" | "itblock">;

/**
 * We never replace these calls with their block's body. A missing `synchronize` shows only in a race, and the others do
 * not run their block straight away.
 */
const NO_WRAPPERS = new Set(["synchronize", "new", "proc", "define_method", "define_singleton_method", "fetch"]);

/** `call { |params| body }`, `-> { body }` */
export function* block(node: Block, place: Place): Variants {
  const { call, body } = node;
  if (!place.parent && place.setting.kind === "method") return yield* methodBody(node);
  if (body && !is(body, "nil")) yield ["block/empty", null, body];
  if (isLambda(node)) return yield* toNil("send/nil", place);
  yield ["send/drop-block", call];
  if (!place.parent) return yield ["macro/remove", NIL];
  if (!is(call, "send", "csend")) return yield* toNil("super/nil", place);
  yield* callReplacements(call, place);
  if (body && !NO_WRAPPERS.has(call.method) && countsAnywhere(node)) yield ["block/unwrap", unwrapped(body)];
}

export function isLambda({ call }: Block): boolean {
  return is(call, "lambda") || (is(call, "send") && !call.receiver && call.method === "lambda");
}

/** Whether the body can run without its block: it takes no parameters, and has no `break`, `next` or `redo`. */
function countsAnywhere(node: Block): boolean {
  if (!is(node, "block") || (node.params as Node<"args">).params.length > 0) return false;
  return !hasLoopJump(node.body);
}

export function hasLoopJump(body: Node | null): boolean {
  return body !== null && [...descendants(body)].some((node) => is(node, "break", "next", "redo"));
}

function unwrapped(body: Node): Node {
  return is(body, "rescue", "ensure") ? { type: "kwbegin", statements: [body] } : body;
}
