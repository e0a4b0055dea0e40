import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { NIL } from "./build.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";

type Case = Node<"case" | "case_match">;
type Branch = Node<"when" | "in_pattern">;

/** `case value when … else … end`, `case value in … else … end` */
export function* cases(node: Case): Variants {
  const { branches, alternative } = node;
  for (const branch of branches as Branch[]) {
    const isNoOp = isEmpty(branch.body) && branch === branches.at(-1) && !hasFallback(node);
    if (branches.length > 1 && !isNoOp) yield ["case/drop-branch", null, branch];
    if (branch.body) yield ["case/promote", branch.body];
  }
  if (alternative && hasFallback(node)) yield ["case/drop-else", null, alternative];
  if (!isEmpty(alternative)) yield ["case/promote", alternative!];
  else if (branches.length === 1 && !isEmpty((branches[0] as Branch).body)) yield ["case/drop-branch", NIL];
}

function isEmpty(body: Node | null): boolean {
  return !body || is(body, "nil", "empty_else");
}

/** Whether something other than returning nil happens if no branch matches. `case … in` raises if it has no `else`. */
function hasFallback(node: Case): boolean {
  return node.type === "case_match" || !isEmpty(node.alternative);
}

/** Empties a branch. If an unmatched value gives nil anyway, that would duplicate `case/drop-branch`. */
export function* emptyBranch({ body }: Branch, place: Place): Variants {
  if (!isEmpty(body) && hasFallback(place.parent!.node as Case)) yield ["case/empty-branch", null, body!];
}

/** `when first, second then body` */
export function* when(node: Node<"when">, place: Place): Variants {
  if (node.conditions.length > 1)
    for (const condition of node.conditions) yield ["case/drop-condition", null, condition];
  yield* emptyBranch(node, place);
}
