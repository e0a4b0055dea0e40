import type { Node } from "../ruby/nodes.js";
import type { ParsedFile } from "../ruby/parse.js";

export type SubjectKind = "method" | "constant" | "macro" | "block" | "template";
export type Visibility = "public" | "protected" | "private";

/** A piece of code that gets mutated. */
export interface Subject {
  /** Its name: `Foo::Bar#baz`, `Foo::Bar.baz`, `Foo::BAZ`, `Foo@validates`, or a template's path. */
  readonly expression: string;
  /** The other name of a module function, which is `Foo.baz` and also `Foo#baz`. */
  readonly alias?: string;
  readonly kind: SubjectKind;
  /** Its class or module, such as `Foo::Bar`. It is empty for a template. */
  readonly scope: string;
  /** The last part of its name, such as `baz`. */
  readonly name: string;
  readonly visibility: Visibility;
  readonly file: ParsedFile;
  /** A `def` or `defs`, the block of a `define_method`, a `casgn`, a macro's call, a block with its call, or a template's root. */
  readonly node: Node;
  readonly line: number;
  /**
   * The first Sorbet `sig` above a method. The `sig`s belong to the method, but lie outside its node and are not
   * mutated.
   */
  readonly signature?: Node;
  /** For a block, what tells it from the others of its file that have its expression. It is a part of each hash. */
  readonly suffix?: string;
  /** What its scope inherits from or mixes in, according to the project's source. The first call reads every file. */
  readonly ancestors?: () => readonly string[];
}

/** A macro or a block is named after the call that declares it, and may act on the whole class. */
export function isDeclaration({ kind }: Pick<Subject, "kind">): boolean {
  return kind === "macro" || kind === "block";
}

/** Declares class-level calls to be `macro` subjects: those of a name, or those that pass a test. */
export type Macro = string | ((call: Node<"send">, scope: string) => boolean);
