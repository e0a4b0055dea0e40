import { complexity } from "./complexity.js";
import { concerns, type Concern } from "./concerns.js";
import { fingerprint, shape } from "./fingerprint.js";
import type { Subject, SubjectKind, Visibility } from "./subject.js";

/** A subject as plain data. `changeling subjects --json` prints a list of these, in source order. */
export interface SubjectDescription {
  /** Its name, such as `Book#add_page`. */
  readonly expression: string;
  /** What sort of code it is. */
  readonly kind: SubjectKind;
  /** The path of its file, from the project's root. */
  readonly file: string;
  /** The line on which it starts. */
  readonly line: number;
  /** The visibility of a method. */
  readonly visibility: Visibility;
  /**
   * Its cyclomatic complexity: 1, and 1 more for each `if`, `unless`, `?:`, `when`, `in`, guard, `rescue`, `while`,
   * `until`, `for`, `&&`, `||`, `&&=`, `||=` and `&.`.
   */
  readonly complexity: number;
  /**
   * What makes it risky to mutate. These go by well-known constants and calls in the subject itself, so what it does
   * through other methods is not seen.
   */
  readonly concerns: readonly Concern[];
  /** 16 hex digits that change with its code, but not with layout, comments or needless parentheses. */
  readonly fingerprint: string;
  /**
   * Like `fingerprint`, but names and literal values do not count either, so that copied code has the same shape. It is
   * empty for a body of two nodes or fewer.
   */
  readonly shape: string;
}

export function describeSubject({ expression, kind, file, line, visibility, node }: Subject): SubjectDescription {
  return {
    expression,
    kind,
    file: file.source.path,
    line,
    visibility,
    complexity: complexity(node),
    concerns: concerns(node),
    fingerprint: fingerprint(node),
    shape: shape(node),
  };
}
