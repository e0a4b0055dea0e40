import type { Node } from "../ruby/nodes.js";
import { children, field, is } from "../ruby/tree.js";
import type { Candidate } from "./candidates.js";
import { bindingsIn, freeLocals, mayDeclare, type Bindings } from "./locals.js";

export interface ChangedTree {
  /** A copy of the subject's node, which shares all that is untouched. */
  readonly root: Node;
  /**
   * Whether the change matters even if its node never runs, as it moves a local variable or changes a block's
   * parameters.
   */
  readonly affectsWholeSubject: boolean;
}

/**
 * Builds the changed trees of one subject. It gives null if a variable would lose its assignment, as in `x = 1; x` →
 * `x`. That `x` would become a method call, and the NameError would kill the mutation for the wrong reason.
 */
export function treesOf(original: Node): (candidate: Candidate) => ChangedTree | null {
  let before: Bindings | undefined;
  return (candidate) => {
    const tree = rebuild(candidate);
    const { place } = candidate;
    if (!mayDeclare(place.parent?.node.type === "match_with_lvasgn" ? place.parent.node : place.node)) return tree;
    before ??= bindingsIn(original);
    let { affectsWholeSubject } = tree;
    let free: Set<string> | undefined;
    for (const [node, depth] of bindingsIn(tree.root)) {
      if (before.get(node) === depth) continue;
      if (depth === null && !(free ??= freeLocals(before)).has((node as Node<"lvar">).name)) return null;
      affectsWholeSubject ||= before.has(node);
    }
    return { root: tree.root, affectsWholeSubject };
  };
}

function rebuild({ place: start, replacement }: Candidate): ChangedTree {
  let [node, affectsWholeSubject] = [replacement, false];
  for (let place = start; place.parent; place = place.parent) {
    const parent = place.parent.node;
    const old = field(parent, place.field);
    const value = Array.isArray(old) ? old.toSpliced(place.index, 1, ...(node ? [node] : [])) : node;
    const copy = { ...parent };
    (copy as Record<string, unknown>)[place.field] = value;
    node = is(copy, "numblock", "itblock") ? withImplicitParameters(copy) : copy;
    affectsWholeSubject ||= node !== copy;
  }
  return { root: node!, affectsWholeSubject };
}

/**
 * A block's implicit parameters (`_1`, `_2`, `it`) depend on which of them its body reads, so they are counted again.
 */
function withImplicitParameters(block: Node<"numblock" | "itblock">): Node {
  const count = block.body ? highestParameter(block.body, is(block, "itblock") ? /^it$/ : /^_[1-9]$/) : 0;
  if (count > 0) return is(block, "numblock") && count !== block.count ? { ...block, count } : block;
  return { type: "block", call: block.call, params: { type: "args", params: [] }, body: block.body, loc: block.loc };
}

function highestParameter(node: Node, name: RegExp): number {
  if (is(node, "lvar") && name.test(node.name)) return Number(node.name[1]) || 1;
  const parts = is(node, "numblock", "itblock") ? [node.call] : children(node);
  return parts.reduce((highest, part) => Math.max(highest, highestParameter(part, name)), 0);
}
