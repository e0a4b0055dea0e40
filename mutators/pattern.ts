import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { dropWrite } from "./assignment.js";
import { emptyBranch } from "./case.js";
import { toBooleans } from "./constants.js";
import type { Variants } from "./mutator.js";
import { bare, enclosing, type Place } from "./place.js";

const WILDCARD: Node = { type: "match_var", name: "_" };

function* wildcard(pattern: Node): Variants {
  if (!is(bare(pattern), "match_var", "match_as", "match_rest", "pin")) yield ["pattern/wildcard", WILDCARD, pattern];
}

/** `in pattern if guard then body` */
export function* inPattern(node: Node<"in_pattern">, place: Place): Variants {
  yield* wildcard(node.pattern);
  if (node.guard) yield ["pattern/drop-guard", null, node.guard];
  yield* emptyBranch(node, place);
}

/** `if condition`, `unless condition` */
export function* guard(node: Node<"if_guard" | "unless_guard">): Variants {
  yield ["pattern/negate-guard", { ...node, type: node.type === "if_guard" ? "unless_guard" : "if_guard" }];
}

/** `value => pattern` */
export function* matchPattern(node: Node<"match_pattern">, place: Place): Variants {
  yield* dropWrite("assignment/drop", node.value, place);
}

/** `value in pattern` */
export function matchPatternP(_node: Node<"match_pattern_p">, place: Place): Variants {
  return toBooleans("pattern", place);
}

/** `left | right` */
export function* matchAlt(node: Node<"match_alt">): Variants {
  yield ["pattern/drop-alternative", node.left];
  yield ["pattern/drop-alternative", node.right];
}

/** `pattern => name` */
export function* matchAs(node: Node<"match_as">): Variants {
  if (!is(node.pattern, "match_var")) yield ["pattern/wildcard", node.target];
}

/** `^name`, `^(expression)`. Inside `a | b`, Ruby does not allow binding a variable, so there the pin becomes `_`. */
export function* pin({ value }: Node<"pin">, place: Place): Variants {
  const binds = !enclosing(place, ({ node }) => is(node, "match_alt"));
  yield ["pattern/unpin", binds && is(value, "lvar") ? { type: "match_var", name: value.name } : WILDCARD];
}

/** `[first, *rest]`, `[*, middle, *]` */
export function* arrayPattern(node: Node<"array_pattern" | "array_pattern_with_tail" | "find_pattern">): Variants {
  // `[*, a, *]` needs both splats and an element between them, and `first,` needs its one element.
  const fewest = { array_pattern: 0, array_pattern_with_tail: 1, find_pattern: 3 }[node.type];
  for (const element of node.elements) {
    const needed = node.elements.length === fewest || (node.type === "find_pattern" && is(element, "match_rest"));
    if (!needed) yield ["pattern/drop-element", null, element];
    yield* wildcard(element);
  }
}

/** `{ key: pattern, **nil }`. A key is dropped but never renamed, because it may bind a local variable. */
export function* hashPattern(node: Node<"hash_pattern">): Variants {
  for (const element of node.elements) yield ["pattern/drop-element", null, element];
}

/** `key: pattern` */
export function* pair(node: Node<"pair">, place: Place): Variants {
  if (place.role === "pattern") yield* wildcard(node.value);
}

/** `Point(x, y)` */
export function* constPattern(node: Node<"const_pattern">): Variants {
  yield ["pattern/drop-constant", node.pattern];
  yield ["pattern/wildcard", node.constant];
}
