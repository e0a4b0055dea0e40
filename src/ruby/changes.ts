import { withTouchedHeredocs } from "./changes/bodies.js";
import { placeHeredocs } from "./changes/heredocs.js";
import { keepLines } from "./changes/lines.js";
import { isCopy, type Piece } from "./changes/pieces.js";
import { editContextOf, type EditContext } from "./changes/edit-context.js";
import { PieceBuilder } from "./changes/piece-builder.js";
import type { Edit } from "./edit.js";
import type { Node } from "./nodes.js";
import type { ParsedFile } from "./parse.js";
import { changeInTag } from "./template/change.js";
import { staysValid } from "./template/validity.js";

export { sameMeaning } from "./meaning.js";

/**
 * Turns pieces into edits. Some pieces are still in their original place, and the text between two of those is one
 * edit.
 */
function editsOf(pieces: readonly Piece[], { region, raw }: EditContext): Edit[] {
  const edits: Edit[] = [];
  let [position, text] = [region.start, ""];
  const flush = (end: number): void => {
    if (text !== raw.slice(position, end)) edits.push({ start: position, end, bytes: Buffer.from(text, "latin1") });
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
  return edits;
}

/**
 * Gives the edits that turn `before`, a node of the file's tree, into `after`, a changed copy that shares every
 * untouched subtree with it. This is how each mutation is made. Untouched code keeps its text, and every line outside
 * the change keeps its number. In a template, there are no edits for a change that cannot be written inside one tag.
 *
 * The result parses to the intended tree, except for how it is written: parentheses (which are added where they are
 * needed), `begin … end` around statements, an empty body or `nil`, and where a string is cut into parts.
 */
export function editsBetween(file: ParsedFile, before: Node, after: Node): Edit[] {
  if (!file.tags) return editsIn(editContextOf(file, before), after);
  const change = changeInTag(file.tags, before, after);
  if (!change) return [];
  const [context, region] = [editContextOf(file, change.before), change.tag.code];
  const heredocs = context.heredocs.filter(({ marker }) => region.start <= marker && marker < region.end);
  const edits = editsIn({ ...context, region, heredocs }, change.after);
  return staysValid(file, change.tag, edits) ? edits : [];
}

function editsIn(whole: EditContext, after: Node): Edit[] {
  const builder = new PieceBuilder(whole);
  const built = builder.subject(after);
  const context = withTouchedHeredocs(whole, built, builder.bodies);
  return editsOf(placeHeredocs(keepLines(built, context), builder.bodies, context), context);
}
