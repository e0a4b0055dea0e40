import { isCopy, slice, type Piece } from "./pieces.js";
import type { Heredoc, EditContext } from "./edit-context.js";

/** The heredocs of the region, but not those inside another's body. */
export function outermost({ heredocs }: EditContext): Heredoc[] {
  return heredocs.filter(({ marker }) => !heredocs.some(({ start, end }) => start <= marker && marker < end));
}

/** Cuts the heredoc bodies out of the pieces, so that the remaining lines can be edited like any other code. */
export function withoutBodies(pieces: readonly Piece[], heredocs: readonly Heredoc[]): readonly Piece[] {
  if (heredocs.length === 0) return pieces;
  return pieces.flatMap((whole) => {
    const kept: Piece[] = [];
    let piece = whole;
    for (const { start, end } of heredocs) {
      if (!isCopy(piece) || start < piece.start || end > piece.start + piece.text.length) continue;
      kept.push(slice(piece, 0, start - piece.start));
      // The text after a heredoc body starts a line, so nothing needs to be inserted before it.
      piece = { ...slice(piece, end - piece.start), inLiteral: true };
    }
    return [...kept, piece].filter(({ text }) => text !== "");
  });
}
