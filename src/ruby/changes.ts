import { placeHeredocs } from "./changes/heredocs.js";
import { keepLines } from "./changes/lines.js";
import { isCopy, type Piece } from "./changes/pieces.js";
import { rowChangeIn, type RowChange } from "./changes/rows.js";
import { terrainOf, type Terrain } from "./changes/terrain.js";
import { Weaver } from "./changes/weave.js";
import type { Edit } from "./edit.js";
import type { Node } from "./nodes.js";
import type { ParsedFile } from "./parse.js";
import { Rewriter } from "./rewrite.js";

export { sameMeaning } from "./meaning.js";

/** What lies between the pieces that stay in place is one edit. */
function editsOf(pieces: readonly Piece[], { source, region, raw }: Terrain): Edit[] {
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
 * subtree with it. Untouched code keeps its text, and every line outside the change its number.
 */
export function editsBetween(file: ParsedFile, before: Node, after: Node): Edit[] {
  const change = rowChangeIn(before, after);
  return (change && editsOfRow(file, change)) ?? editsOfWhole(file, before, after);
}

export function editsOfWhole(file: ParsedFile, before: Node, after: Node): Edit[] {
  const terrain = terrainOf(file, before);
  const weaver = new Weaver(terrain);
  const pieces = keepLines(weaver.subject(after), terrain);
  return editsOf(placeHeredocs(pieces, weaver.bodies, terrain), terrain);
}

/** The same edits, from a look at three rows alone. Null where that is not enough. */
export function editsOfRow(file: ParsedFile, change: RowChange): Edit[] | null {
  const terrain = terrainOf(file, change.rows[0], change.rows[2]);
  const pieces = terrain.heredocs.length === 0 ? new Weaver(terrain).rows(change) : null;
  return pieces && editsOf(keepLines(pieces, terrain), terrain);
}
