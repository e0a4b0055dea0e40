import type { Node } from "../ruby/nodes.js";
import type { ParsedFile } from "../ruby/parse.js";

export type SubjectKind = "method" | "constant" | "macro";
export type Visibility = "public" | "protected" | "private";

/** A piece of code that gets mutated. */
export interface Subject {
  /** `Foo::Bar#baz`, `Foo::Bar.baz`, `Foo::BAZ` or `Foo@validates` */
  readonly expression: string;
  readonly kind: SubjectKind;
  /** `Foo::Bar` */
  readonly scope: string;
  /** `baz` */
  readonly name: string;
  readonly visibility: Visibility;
  readonly file: ParsedFile;
  /** A `def` or `defs`, the block of a `define_method`, a `casgn`, or a macro's call. */
  readonly node: Node;
  readonly line: number;
}
