import type { Node } from "../../../src/ruby/nodes.js";
import { is } from "../../../src/ruby/tree.js";

export type Call = Node<"send" | "csend">;

/** Each name of a pair leads to the other. */
export function bothWays(pairs: readonly (readonly [string, string])[]): Map<string, string> {
  return new Map([...pairs, ...pairs.map(([one, other]) => [other, one] as const)]);
}

/** A query without this step. A scope starts from `all`. */
export function without(call: Call): Node {
  return call.receiver ?? { type: "send", receiver: null, method: "all", args: [] };
}

/** The call with each of its arguments changed in each way that `change` yields. Null removes the argument. */
export function* changingArguments(call: Call, change: (argument: Node) => Iterable<Node | null>): Generator<Call> {
  for (const args of changingEach(call.args, change)) yield { ...call, args };
}

export function* changingEach(
  nodes: readonly Node[],
  change: (node: Node) => Iterable<Node | null>,
): Generator<readonly Node[]> {
  for (const [index, node] of nodes.entries()) {
    for (const changed of change(node)) yield changed ? nodes.with(index, changed) : nodes.toSpliced(index, 1);
  }
}

/** A hash with each of its pairs changed in each way that `change` yields. Null stands for one with no pair left. */
export function* changingPairs(
  hash: Node,
  change: (pair: Node<"pair">) => Iterable<Node | null>,
): Generator<Node | null> {
  if (!is(hash, "hash", "kwargs")) return;
  for (const elements of changingEach(hash.elements, (pair) => (is(pair, "pair") ? change(pair) : []))) {
    yield elements.length > 0 ? { ...hash, elements } : null;
  }
}

/** A string with each match of a pattern replaced in turn. */
export function* changingWords(text: Node, pattern: RegExp, replace: (word: string) => string): Generator<Node> {
  if (!is(text, "str")) return;
  for (const { 0: word, index } of text.value.matchAll(pattern)) {
    yield { ...text, value: text.value.slice(0, index) + replace(word) + text.value.slice(index + word.length) };
  }
}
