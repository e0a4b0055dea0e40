/** Bytes `start` up to `end` of a file as it is on disk. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Lines count from 1 and columns from 0, in characters, as in the `parser` gem. */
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

/**
 * The ranges of `Parser::Source::Map`. An absent range is null, and so is the `expression` of an empty parameter list.
 */
export type SourceMap = { readonly [Name in RangeName]: Range | null };
