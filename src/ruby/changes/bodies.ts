import { isCopy, slice, type Copy, type Piece } from "./pieces.js";
import type { Heredoc, EditContext } from "./edit-context.js";

/**
 * A long method can have many heredocs, and a change is near few of them. A heredoc inside a stretch of lines that stay
 * as they are needs no care, so this leaves it out of the context.
 */
export function withTouchedHeredocs(
  context: EditContext,
  pieces: readonly Piece[],
  changed: ReadonlyMap<Heredoc, unknown>,
): EditContext {
  if (context.heredocs.length === 0) return context;
  const { source } = context;
  const stretches = pieces
    .filter((piece): piece is Copy => isCopy(piece) && !!piece.stays && !piece.optional)
    .map(({ start, text }) => ({
      start: source.lineStart(source.lineAt(start) + 1),
      end: source.lineStart(source.lineAt(start + text.length) - 1),
    }));
  const touched = context.heredocs.filter(
    (one) => changed.has(one) || !stretches.some(({ start, end }) => start <= one.marker && one.end <= end),
  );
  // The heredocs that start on one line, or inside one another, can only be placed together.
  const isBound = (one: Heredoc, other: Heredoc): boolean => one.marker < other.end && other.marker < one.end;
  for (const other of touched)
    touched.push(...context.heredocs.filter((one) => isBound(one, other) && !touched.includes(one)));
  return { ...context, heredocs: touched.sort((a, b) => a.start - b.start) };
}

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
