import type { MutatorSet } from "../../mutators/mutator.js";
import type { Macro } from "../subjects/subject.js";

/**
 * The default export of a plugin's module.
 *
 * A mutator is called for every node of its type in every subject, so it does not recurse. It yields one of these:
 *
 * - `[operator, replacement]` replaces the node.
 * - `[operator, replacement, child]` replaces that child of the node, or removes it if `replacement` is null.
 *
 * Nodes are immutable. Make a changed copy, as in `{ ...node, method: "save" }`, and share what stays the same, so that
 * its text is kept. A new node is a plain object with its `type` and all its children.
 *
 * A change that does not compile, or that repeats another, is dropped. So is a tree that cannot be written as Ruby,
 * such as a string with a character that the file's encoding lacks. A notice counts those, and with
 * `CHANGELING_DEBUG=1` the first ends the command with a stack trace. A plugin that throws, or yields a malformed node,
 * ends the command with exit code 2.
 */
export interface Plugin extends Partial<MutatorSet> {
  /**
   * Which calls in a class body are subjects: method names, or functions `(call, scope) => boolean`, where `call` is a
   * `send` node and `scope` a name such as `Shop::Cart`. Only calls with no receiver, or on `self`, count, also inside
   * a block such as `included do`. A call's own block is part of it, unless that defines methods.
   */
  readonly macros?: readonly Macro[];
}
