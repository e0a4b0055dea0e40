import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import type { SourceMap } from "../source-map.js";
import { withBlock } from "./blocks.js";
import { leaf } from "./literals.js";
import { enclosed } from "./statements.js";
import { extent, type Place, type PrismNode, type Translations, type Translator } from "./translator.js";

/** Translates an argument or an array element. A bare `*` there forwards the method's anonymous `*` parameter. */
export function item(node: PrismNode, t: Translator): Node {
  const forwards = node instanceof Prism.SplatNode && !node.expression;
  return forwards ? { type: "forwarded_restarg", loc: t.map(node.location) } : t.node(node);
}

function argument(node: PrismNode, t: Translator): Node {
  const translated = item(node, t);
  return node instanceof Prism.KeywordHashNode ? { ...(translated as Node<"hash">), type: "kwargs" } : translated;
}

/** The arguments of a call, `&block` among them. */
export function argumentsOf(nodes: readonly PrismNode[] = [], block: PrismNode | null, t: Translator): Node[] {
  const args = nodes.map((node) => argument(node, t));
  return block instanceof Prism.BlockArgumentNode ? [...args, t.node(block)] : args;
}

/** `a[b]` and `a[b] = c`, but not `a.[](b)`. */
function isIndex({ name, callOperatorLoc, receiver }: Prism.CallNode): boolean {
  return (name === "[]" || name === "[]=") && !callOperatorLoc && !!receiver;
}

/** `a.b = c` or `a[b] = c`. The value comes after a `&block` in the brackets. */
function assignedArguments(node: Prism.CallNode, t: Translator): Node[] {
  const written = node.arguments_?.arguments_ ?? [];
  return [...argumentsOf(written.slice(0, -1), node.block, t), ...t.all(written.slice(-1))];
}

function call(node: Prism.CallNode, t: Translator): Node {
  const { name: method, messageLoc: selector, openingLoc: begin, closingLoc: end, equalLoc: operator } = node;
  let receiver = t.maybe(node.receiver);
  // In `not()`, the receiver is the empty pair of parentheses.
  if (!receiver && method === "!" && begin && end) receiver = enclosed(begin, [], end, t);
  const args = operator ? assignedArguments(node, t) : argumentsOf(node.arguments_?.arguments_, node.block, t);
  const first = extent(receiver) ?? selector ?? node.location;
  const last = (operator ? null : end) ?? extent(args.at(-1)) ?? selector ?? node.callOperatorLoc;
  // In `-a` and `not a` the selector comes first.
  const whole = t.join(selector ? t.join(first, selector) : first, last);

  if (receiver && isIndex(node)) {
    const loc = t.map(whole, { begin, end, operator });
    return { type: method === "[]" ? "index" : "indexasgn", receiver, args, loc };
  }
  if (method === "=~" && !node.callOperatorLoc && args[0] && isStaticRegexp(receiver)) {
    return { type: "match_with_lvasgn", regexp: receiver, value: args[0], loc: t.map(whole, { selector }) };
  }
  const loc = t.map(whole, { dot: node.callOperatorLoc, selector, begin, end, operator });
  if (receiver && node.isSafeNavigation()) return { type: "csend", receiver, method, args, loc };
  return { type: "send", receiver, method, args, loc };
}

/** Only a regexp without `#{}` assigns its named groups. */
function isStaticRegexp(node: Node | null): node is Node<"regexp"> {
  return node?.type === "regexp" && node.parts.every((part) => part.type === "str");
}

function keywordMap(
  node: { keywordLoc: Place; lparenLoc?: Place | null; rparenLoc?: Place | null },
  args: readonly Node[],
  t: Translator,
): SourceMap {
  const { keywordLoc: keyword, lparenLoc: begin, rparenLoc: end } = node;
  return t.map(t.join(keyword, end ?? extent(args.at(-1))), { keyword, begin, end });
}

const jump =
  (type: "return" | "break" | "next") =>
  (node: Prism.ReturnNode | Prism.BreakNode | Prism.NextNode, t: Translator): Node => {
    const args = t.all(node.arguments_?.arguments_ ?? []);
    return { type, args, loc: keywordMap(node, args, t) };
  };

export const calls = {
  CallNode: (node, t) => withBlock(call(node, t), node.block, t),
  MatchWriteNode: (node, t) => call(node.call, t),
  SuperNode(node, t) {
    const args = argumentsOf(node.arguments_?.arguments_, node.block, t);
    return withBlock({ type: "super", args, loc: keywordMap(node, args, t) }, node.block, t);
  },
  ForwardingSuperNode: (node, t) => withBlock({ type: "zsuper", loc: keywordMap(node, [], t) }, node.block, t),
  YieldNode(node, t) {
    const args = argumentsOf(node.arguments_?.arguments_, null, t);
    return { type: "yield", args, loc: keywordMap(node, args, t) };
  },
  BlockArgumentNode(node, t) {
    const value = t.maybe(node.expression);
    const loc = t.map(t.join(node.operatorLoc, extent(value)), { operator: node.operatorLoc });
    return { type: "block_pass", value, loc };
  },
  ForwardingArgumentsNode: leaf("forwarded_args"),
  ReturnNode: jump("return"),
  BreakNode: jump("break"),
  NextNode: jump("next"),
  RedoNode: ({ location }, t) => ({ type: "redo", loc: t.map(location, { keyword: location }) }),
  RetryNode: ({ location }, t) => ({ type: "retry", loc: t.map(location, { keyword: location }) }),
} satisfies Partial<Translations>;
