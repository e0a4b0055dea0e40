import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { argumentList, call, present } from "./arguments.js";
import { assignment } from "./assignment.js";
import { between, hole, primary, token, type Context, type Layout, type Part } from "./layout.js";
import { isSpread, operation } from "./operator.js";
import { ELEMENT, first, RANK } from "./slot.js";

type Send = Node<"send" | "csend">;

function isSetter(method: string): boolean {
  return /[\w\u0080-\uffff]=$/.test(method);
}

/** `foo()` keeps its parentheses where `foo` alone would be read as a local variable or a constant. */
function looksLikeVariable({ receiver, method }: Send, dot: string, at: Context): boolean {
  const { original } = at;
  if (is(original, "send") && original.method === method && !original.receiver === !receiver) {
    const hadBlock = /^\p{Lu}/u.test(method) && at.slot.role !== "callee";
    if (original.args.length === 0 && !original.loc!.begin && (at.inOriginalSlot || !hadBlock)) return false;
  }
  if (/^\p{Lu}.*(?<![?!])$/u.test(method)) return !receiver || dot === "::";
  return !receiver && (at.locals.has(method) || method === "it");
}

/** `a.b = c`, or `a.b` as one of several targets. */
function setter(node: Send, receiver: readonly Part[], at: Context): Layout | null {
  const target = [...receiver, token("selector", node.method.slice(0, -1))];
  const [value, ...others] = node.args;
  if (!value) return at.slot.role === "target" ? primary(target) : null;
  if (others.length > 0 || isSpread(value) || at.slot.role === "callee") return null;
  return assignment(target, value, at);
}

export function send(node: Send, at: Context): Layout {
  const operator = node.type === "send" && operation(node, at);
  if (operator) return operator;
  const dot = node.type === "csend" ? "&." : at.written("dot") === "::" ? "::" : ".";
  const receiver = node.receiver ? [hole(node.receiver, first(at.slot, RANK.primary)), token("dot", dot)] : [];
  const assigned = node.receiver && isSetter(node.method) && setter(node, receiver, at);
  if (assigned) return assigned;
  // `a.()`
  const unnamed =
    node.receiver && node.method === "call" && is(at.original, "send", "csend") && !at.original.loc!.selector;
  if (unnamed) return call(receiver, node.args, at, true);
  return call([...receiver, token("selector", node.method)], node.args, at, looksLikeVariable(node, dot, at));
}

/** `a[b]`, `a[b] = c`. As a target it has no value among its arguments. */
export function index(node: Node<"index" | "indexasgn">, at: Context): Layout {
  const isTarget = at.slot.role === "target";
  const assigns = node.type === "indexasgn" && !isTarget;
  const keys = argumentList(present(assigns ? node.args.slice(0, -1) : node.args), ELEMENT);
  const target = [hole(node.receiver, first(at.slot, RANK.primary)), ...between("[", keys, "]")];
  return assignment(target, assigns ? node.args.at(-1) : null, at);
}
