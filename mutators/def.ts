import type { Node } from "../src/ruby/nodes.js";
import { descendants, is } from "../src/ruby/tree.js";
import { isLambda, type Block } from "./block.js";
import { NIL, sequence } from "./build.js";
import { methodBody, withBody } from "./method-body.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";
import { forwardsAll } from "./super.js";

type Def = Node<"def" | "defs">;

/** `def name(params) body end`, `def self.name(params) body end` */
export function* def(node: Def): Variants {
  const { body } = node;
  yield* methodBody(node);
  if (!callsOnlySuper(node)) yield withBody("def/super", node, { type: "zsuper" });
  if (!body) return;
  const optional = (node.params as Node<"args">).params.filter((param) => is(param, "optarg", "kwoptarg"));
  for (const { name, value } of optional) {
    const read = [...descendants(body)].some(
      (inner) => is(inner, "zsuper") || (is(inner, "lvar") && inner.name === name),
    );
    if (read) yield ["parameter/always-default", prepend({ type: "lvasgn", name, value }, body), body];
  }
}

/** Whether the method already behaves like a bare `super`. That includes an empty `initialize` without parameters. */
function callsOnlySuper(node: Def): boolean {
  const { body } = node;
  if (!body) return node.name === "initialize" && (node.params as Node<"args">).params.length === 0;
  return is(body, "zsuper") || (is(body, "super") && forwardsAll(body, node));
}

function prepend(statement: Node, body: Node | null): Node {
  return is(body, "rescue", "ensure") ? { ...body, body: prepend(statement, body.body) } : sequence(statement, body);
}

/** `name = default`, `name: default` */
export function* optional(node: Node<"optarg" | "kwoptarg">, place: Place): Variants {
  // A block fills a missing argument with nil, so `|name|` would duplicate the mutation `|name = nil|`.
  const owner = place.parent!.parent!;
  const strict =
    node.type === "kwoptarg" || !owner.parent || is(owner.node, "def", "defs") || isLambda(owner.node as Block);
  if (strict) yield ["parameter/required", { type: node.type === "optarg" ? "arg" : "kwarg", name: node.name }];
  if (is(node.value, "str", "sym", "int", "float", "array")) yield ["parameter/nil-default", NIL, node.value];
}
