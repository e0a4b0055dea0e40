/**
 * A stretch of the new source. Its text has one character a byte, so that offsets hold in every encoding.
 */
export interface Piece {
  readonly text: string;
  /** Where in the source it is copied from or, for new text, what it stands for. It would like to be on that line. */
  readonly start?: number | undefined;
  readonly copied?: boolean;
  /** A copy that is still where it was, and so is no part of an edit. */
  readonly stays?: boolean;
  /** It lies between quotes, so nothing may be put ahead of it. */
  readonly inLiteral?: boolean;
  /** A `; ` or a space that may be a line break instead. */
  readonly soft?: boolean;
  /** The comments and line breaks beside something removed, kept if a line may end there. */
  readonly optional?: boolean;
}

export type Copy = Piece & { readonly start: number };

export function isCopy(piece: Piece): piece is Copy {
  return piece.copied === true;
}

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** A part of a piece, by offsets into its text. */
export function slice(piece: Piece, from: number, to?: number): Piece {
  const start = isCopy(piece) ? piece.start + from : piece.start;
  return { ...piece, text: piece.text.slice(from, to), start };
}

/** Whether the two were neighbours in the source too. */
export function follows(previous: Piece, piece: Piece): boolean {
  return isCopy(previous) && isCopy(piece) && previous.start + previous.text.length === piece.start;
}
