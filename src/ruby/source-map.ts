/** Bytes `start` up to `end` of a file as it is on disk. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A span with its lines and columns. Lines count from 1 and columns from 0, in characters, as in the `parser` gem. */
export interface Range extends Span {
  readonly line: number;
  readonly column: number;
  readonly lastLine: number;
  readonly lastColumn: number;
}

export const RANGE_NAMES = [
  "expression",
  "begin",
  "end",
  "keyword",
  "else",
  "name",
  "operator",
  "selector",
  "dot",
  "double_colon",
  "question",
  "colon",
  "assoc",
  "assignment",
  "in",
  "heredoc_body",
  "heredoc_end",
] as const;

export type RangeName = (typeof RANGE_NAMES)[number];

/** The ranges of a node, which it has as `loc`. They are those of `Parser::Source::Map`. An absent range is null. */
export interface SourceMap extends Readonly<Record<RangeName, Range | null>> {
  /** The whole node. Of a heredoc, only the marker `<<~TEXT`. It is null for an empty list of parameters. */
  readonly expression: Range | null;
  /** An opening bracket or quote, `then` or `do`. */
  readonly begin: Range | null;
  /** A closing bracket or quote, or `end`. */
  readonly end: Range | null;
  /** A keyword such as `if` or `def`. */
  readonly keyword: Range | null;
  /** `else` or `elsif`. */
  readonly else: Range | null;
  /** The name of a variable, a constant or a definition. */
  readonly name: Range | null;
  /** An operator such as `=`, `&&`, `..` or `*`. */
  readonly operator: Range | null;
  /** The name of a called method. */
  readonly selector: Range | null;
  /** The `.`, `&.` or `::` of a call. */
  readonly dot: Range | null;
  /** The `::` of a constant. */
  readonly double_colon: Range | null;
  /** The `?` of `a ? b : c`. */
  readonly question: Range | null;
  /** The `:` of `a ? b : c`. */
  readonly colon: Range | null;
  /** The `=>` of a `rescue`. */
  readonly assoc: Range | null;
  /** The `=` of an endless method. */
  readonly assignment: Range | null;
  /** The `in` of a `for`. */
  readonly in: Range | null;
  /** The lines of a heredoc. */
  readonly heredoc_body: Range | null;
  /** The terminator of a heredoc. */
  readonly heredoc_end: Range | null;
}
