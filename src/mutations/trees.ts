import type { Place } from "../../mutators/place.js";
import { withRow } from "../ruby/changes/rows.js";
import type { Node } from "../ruby/nodes.js";
import { children, field, is } from "../ruby/tree.js";
import type { Candidate } from "./candidates.js";
import { SubjectLocals } from "./subject-locals.js";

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
  const locals = new SubjectLocals(original);
  return ({ place, replacement }) => {
    // In `/(?<year>\d+)/ =~ text`, it is the match that declares `year`, and not the regexp.
    const effect =
      place.parent?.node.type === "match_with_lvasgn"
        ? locals.effectOf(place.parent.node, parentWith(place, replacement))
        : locals.effectOf(place.node, replacement);
    if (effect === "lost") return null;
    const tree = rebuild(place, replacement);
    return effect === "moved" ? { root: tree.root, affectsWholeSubject: true } : tree;
  };
}

function rebuild(start: Place, replacement: Node | null): ChangedTree {
  let [node, affectsWholeSubject] = [replacement, false];
  for (let place = start; place.parent; place = place.parent) {
    const copy = parentWith(place, node);
    node = is(copy, "numblock", "itblock") ? withImplicitParameters(copy) : copy;
    affectsWholeSubject ||= node !== copy;
  }
  return { root: node!, affectsWholeSubject };
}

/** A copy of the parent's node, with `child` at this place. */
function parentWith({ parent, field: name, index }: Place, child: Node | null): Node {
  const old = field(parent!.node, name);
  const copy = { ...parent!.node };
  (copy as Record<string, unknown>)[name] = Array.isArray(old) ? withRow(old as Node[], index, child) : child;
  return copy;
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
