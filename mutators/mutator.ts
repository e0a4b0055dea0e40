import type { Node, NodeType } from "../src/ruby/nodes.js";
import type { Operator } from "./operators.js";
import type { Place } from "./place.js";

/**
 * One change: `replacement` takes the place of the mutator's node or, if `child` is given, of that child of it.
 * A null replacement removes the child. Untouched subtrees are shared, not copied, so that their text is kept.
 */
export type Variant<Name extends string = Operator> =
  readonly [operator: Name, replacement: Node] | readonly [operator: Name, replacement: Node | null, child: Node];

export type Variants<Name extends string = Operator> = Iterable<Variant<Name>>;

/** Yields the variants of one node. It does not recurse: the walk visits the children. */
export type Mutator<T extends NodeType = NodeType, Name extends string = Operator> = (
  node: Node<T>,
  place: Place,
) => Variants<Name>;

/** What a plugin adds. Its mutators see every node of every subject, ahead of the built-in ones. */
export interface MutatorSet {
  /**
   * Each operator that the mutators yield, named `family/name`, with one sentence on what an alive mutation of it says
   * about the tests. `--skip-operator` takes these names too.
   */
  readonly operators: Readonly<Record<string, string>>;
  /** A generator for each node type of interest. */
  readonly mutators: { readonly [T in NodeType]?: Mutator<T, string> };
}
