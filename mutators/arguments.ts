import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import type { Variants } from "./mutator.js";
import type { Operator } from "./operators.js";

/** Each argument is dropped in turn. Several keywords are dropped one by one, by `kwargs`. */
export function* dropArguments(args: readonly Node[]): Variants {
  for (const argument of args) {
    if (!is(argument, "kwargs") || argument.elements.length === 1) yield [operatorFor(argument), null, argument];
  }
}

function operatorFor(argument: Node): Operator {
  if (is(argument, "kwargs")) return is(argument.elements[0], "pair") ? "send/drop-keyword" : "send/drop-splat";
  if (is(argument, "block_pass")) return "send/drop-block";
  return isPlain(argument) ? "send/drop-argument" : "send/drop-splat";
}

/** Whether the argument is one value, which can stand on its own. */
export function isPlain(argument: Node): boolean {
  return !is(argument, "kwargs", "block_pass", "splat", "forwarded_args", "forwarded_restarg", "forwarded_kwrestarg");
}

export function onlyArgument(args: readonly Node[]): Node | null {
  return args.length === 1 && isPlain(args[0]!) ? args[0]! : null;
}
