/** The text of a conclusion: what was found, the evidence, and what to do next. */
export interface Wording {
  readonly headline?: string | undefined;
  /** Paragraphs. */
  readonly details?: readonly string[];
  readonly next?: string;
}
