export interface DiffLine {
  readonly sign: " " | "-" | "+";
  readonly text: string;
  /** Present if the text is no code, but stands for this many lines. */
  readonly omitted?: number;
}
