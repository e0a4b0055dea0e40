import { placeHeredocs } from "./changes/heredocs.js";
import { keepLines } from "./changes/lines.js";
import { isCopy, type Piece } from "./changes/pieces.js";
import { rowChangeIn, type RowChange } from "./changes/rows.js";
import { editContextOf, type EditContext } from "./changes/edit-context.js";
import { PieceBuilder } from "./changes/piece-builder.js";
import type { Edit } from "./edit.js";
import type { Node } from "./nodes.js";
import type { ParsedFile } from "./parse.js";
import { Rewriter } from "./rewrite.js";

export { sameMeaning } from "./meaning.js";

/**
 * Turns pieces into edits. Some pieces are still in their original place, and the text between two of those is one
 * edit.
 */
function editsOf(pieces: readonly Piece[], { source, region, raw }: EditContext): Edit[] {
  const rewriter = new Rewriter(source);
  let [position, text] = [region.start, ""];
  const flush = (end: number): void => {
    if (text !== raw.slice(position, end)) rewriter.replace({ start: position, end }, Buffer.from(text, "latin1"));
    text = "";
  };
  for (const piece of pieces) {
    if (isCopy(piece) && piece.stays && piece.start >= position) {
      flush(piece.start);
      position = piece.start + piece.text.length;
    } else {
      text += piece.text;
    }
  }
  flush(region.end);
  return rewriter.edits();
}

/**
 * The edits that turn `before`, a node of the file's tree, into `after`, a changed copy that shares every untouched
 * subtree with it. Untouched code keeps its text, and every line outside the change keeps its number.
 */
export function editsBetween(file: ParsedFile, before: Node, after: Node): Edit[] {
  const change = rowChangeIn(before, after);
  return (change && editsOfRow(file, change)) ?? editsOfWhole(file, before, after);
}

export function editsOfWhole(file: ParsedFile, before: Node, after: Node): Edit[] {
  const context = editContextOf(file, before);
  const builder = new PieceBuilder(context);
  const pieces = keepLines(builder.subject(after), context);
  return editsOf(placeHeredocs(pieces, builder.bodies, context), context);
}

/**
 * Gives the edits of `editsOfWhole`, but reads only the changed row and its two neighbours. Null if that is not enough.
 */
export function editsOfRow(file: ParsedFile, change: RowChange): Edit[] | null {
  const context = editContextOf(file, change.rows[0], change.rows[2]);
  const pieces = context.heredocs.length === 0 ? new PieceBuilder(context).rows(change) : null;
  return pieces && editsOf(keepLines(pieces, context), context);
}
