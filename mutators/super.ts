import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { dropArguments } from "./arguments.js";
import { toNil } from "./constants.js";
import type { Variants } from "./mutator.js";
import { enclosing, type Place } from "./place.js";

/** `super(args)` */
export function* explicitSuper(node: Node<"super">, place: Place): Variants {
  yield* toNil("super/nil", place);
  const args = node.args.filter((argument) => !passesOwnBlock(argument, place));
  yield* dropArguments(args);
  if (args.length > 1) yield ["super/no-arguments", { ...node, args: [] }];
  const method = methodAround(place);
  if (method && !forwardsAll(node, method)) yield ["super/same-arguments", { type: "zsuper" }];
}

/** `super` */
export function* zsuper(_node: Node<"zsuper">, place: Place): Variants {
  yield* toNil("super/nil", place);
  const method = methodAround(place);
  if (method && passedBySuper(method).length > 0) yield ["super/no-arguments", { type: "super", args: [] }];
}

function methodAround(place: Place): Node<"def" | "defs"> | undefined {
  return enclosing(place, ({ node }) => is(node, "def", "defs"))?.node as Node<"def" | "defs"> | undefined;
}

/** `super` passes the method's block on, whether or not it is named. */
function passesOwnBlock(argument: Node, place: Place): boolean {
  const method = methodAround(place);
  return method !== undefined && isOwnBlock(argument, method);
}

function isOwnBlock(argument: Node, method: Node<"def" | "defs">): boolean {
  const last = (method.params as Node<"args">).params.at(-1);
  if (!is(argument, "block_pass") || !is(last, "blockarg")) return false;
  return argument.value ? is(argument.value, "lvar") && argument.value.name === last.name : true;
}

function passedBySuper(method: Node<"def" | "defs">): Node[] {
  return (method.params as Node<"args">).params.filter((param) => !is(param, "blockarg", "blocknilarg", "kwnilarg"));
}

/** Whether the call passes just what a bare `super` would. */
export function forwardsAll(node: Node<"super">, method: Node<"def" | "defs">): boolean {
  const args = node.args
    .filter((argument) => !isOwnBlock(argument, method))
    .flatMap((argument) => (is(argument, "kwargs") ? argument.elements : [argument]));
  const params = passedBySuper(method);
  return args.length === params.length && params.every((param, index) => forwards(args[index]!, param));
}

function forwards(argument: Node, param: Node): boolean {
  const reads = (value: Node | null): boolean => is(value, "lvar") && "name" in param && value.name === param.name;
  if (is(argument, "forwarded_args", "forwarded_restarg", "forwarded_kwrestarg")) return true;
  if (is(param, "restarg")) return is(argument, "splat") && reads(argument.value);
  if (is(param, "kwrestarg")) return is(argument, "kwsplat") && reads(argument.value);
  if (!is(param, "kwarg", "kwoptarg")) return reads(argument);
  return is(argument, "pair") && is(argument.key, "sym") && argument.key.value === param.name && reads(argument.value);
}
