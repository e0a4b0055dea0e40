import type { Source } from "../source.js";

/** A stretch of the new source. Its text has one character per byte, so that offsets are right in every encoding. */
export interface Piece {
  readonly text: string;
  /** The source offset that it was copied from or, for new text, that it replaces. We try to keep it on that line. */
  readonly start?: number | undefined;
  readonly copied?: boolean;
  /** True for a copy that is still in its original place, and so is not part of any edit. */
  readonly stays?: boolean;
  /** Nothing may be inserted before the piece, as it is inside a literal, where a space would change the value. */
  readonly inLiteral?: boolean;
  /** True for a `; ` or a space that may be written as a line break instead. */
  readonly soft?: boolean;
  /** True for the comments and line breaks next to removed code. They are kept only if a line may end there. */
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

/** The number of line breaks in a piece. A copy can hold most of a long method, so we look those up. */
export function linesIn(piece: Piece, source: Source): number {
  if (!isCopy(piece)) return countLines(piece.text);
  return source.lineAt(piece.start + piece.text.length) - source.lineAt(piece.start);
}

/** A part of a piece, by offsets into its text. */
export function slice(piece: Piece, from: number, to?: number): Piece {
  const start = isCopy(piece) ? piece.start + from : piece.start;
  return { ...piece, text: piece.text.slice(from, to), start };
}

/** Whether the two pieces were also adjacent in the original source. */
export function follows(previous: Piece, piece: Piece): boolean {
  return isCopy(previous) && isCopy(piece) && previous.start + previous.text.length === piece.start;
}
