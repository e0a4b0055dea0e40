import type { Edit } from "../ruby/edit.js";
import type { Span } from "../ruby/source-map.js";

/** One subject with one change. It is plain data and holds no tree, as a run keeps all of them. */
export interface Mutation {
  /** `evil:Book#add_page:lib/book.rb:15:3fa9c` */
  readonly id: string;
  /** The full hash that the id's five digits start. With the subject's expression, it survives moved code. */
  readonly hash: string;
  readonly operator: string;
  /** The line of the change. */
  readonly line: number;
  readonly edits: readonly Edit[];
  /**
   * The original node that must be evaluated for the change to matter: the one replaced or removed. Where the change
   * matters without that (a removed assignment can move a local into another scope), it is the whole subject.
   */
  readonly reach: Span;
  /** Whether the method's parameters differ, which reflection can see without a call. */
  readonly changesSignature: boolean;
  /** Present if the mutation is not to be run. */
  readonly settled?: { readonly status: "equivalent" | "ignored"; readonly reason: string };
}
