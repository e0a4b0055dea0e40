import { complexity } from "./complexity.js";
import { concerns, type Concern } from "./concerns.js";
import { fingerprint, shape } from "./fingerprint.js";
import type { Subject, SubjectKind, Visibility } from "./subject.js";

/** A subject as plain data: one element of `changeling subjects --json`. */
export interface SubjectDescription {
  readonly expression: string;
  readonly kind: SubjectKind;
  readonly file: string;
  readonly line: number;
  readonly visibility: Visibility;
  readonly complexity: number;
  readonly concerns: readonly Concern[];
  readonly fingerprint: string;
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
