import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { isPlain } from "./arguments.js";
import { isLambda } from "./block.js";
import { NIL } from "./build.js";
import type { Variants } from "./mutator.js";
import { isStatement, type Place } from "./place.js";

type Jump = Node<"return" | "break" | "next">;

/** `return value`, `break value`, `next value` */
export function* jump(node: Jump, place: Place): Variants {
  const repeatsRemoval = isStatement(place) && (node.args.length === 0 || place.use === "none");
  if (!isNoOp(node, place) && !repeatsRemoval) yield ["jump/drop", valueOf(node)];
  if (node.type === "break") yield ["jump/swap", { ...node, type: "next" }];
  if (node.type === "next") yield ["jump/swap", { ...node, type: "break" }];
  if (node.args.length > 1) for (const value of node.args) yield ["array/drop-element", null, value];
}

/** `redo`, `retry` */
export function* redoOrRetry(_node: Node<"redo" | "retry">, place: Place): Variants {
  if (!isStatement(place)) yield ["jump/drop", NIL];
}

/** Whether the jump has no effect on control flow, like a `return` in the last statement of a method. */
export function isNoOp(node: Jump, { ends, setting }: Pick<Place, "ends" | "setting">): boolean {
  if (node.type === "break" || !ends) return false;
  if (is(ends, "def", "defs")) return true;
  if (node.type === "next") return true;
  return (
    is(ends, "block", "numblock", "itblock") && (isLambda(ends) || (ends === setting.root && setting.kind === "method"))
  );
}

function valueOf({ args }: Jump): Node {
  if (args.length === 0) return NIL;
  return args.length === 1 && isPlain(args[0]!) ? args[0]! : { type: "array", elements: args };
}
