import { outermost, withoutBodies } from "./bodies.js";
import { countLines, follows, isCopy, slice, type Piece } from "./pieces.js";
import { endsLine, hasLeadingDot, mayBreak, runTogether, startsLine } from "./seams.js";
import type { Heredoc, Terrain } from "./terrain.js";

/** How much text on either side of a seam is looked at. */
const SIGHT = 400;

/** The line of an offset within the region, counted from 0 and without the bodies of heredocs. Null inside one. */
function lineOf(offset: number, heredocs: readonly Heredoc[], { source, region }: Terrain): number | null {
  let line = source.lineAt(offset) - source.lineAt(region.start);
  for (const { start, end } of heredocs) {
    if (offset >= end) line -= source.lineAt(end) - source.lineAt(start);
    else if (offset >= start) return null;
  }
  return line;
}

/** For each piece, the line that it should start on: its own, unless what follows would then be pushed down. */
function targetsOf(pieces: readonly Piece[], heredocs: readonly Heredoc[], terrain: Terrain): number[] {
  const targets: number[] = [];
  let latest = lineOf(terrain.region.end, heredocs, terrain)!;
  for (let index = pieces.length - 1; index >= 0; index--) {
    const { text, start, soft } = pieces[index]!;
    const own = start === undefined ? null : lineOf(start, heredocs, terrain);
    latest = Math.min(latest - countLines(text), own ?? Infinity);
    targets[index] = own !== null || soft ? latest : -1;
  }
  return targets;
}

class Page {
  readonly pieces: Piece[] = [];
  line = 0;

  add(piece: Piece): void {
    if (piece.text === "") return;
    this.pieces.push(piece);
    this.line += countLines(piece.text);
  }

  tail(): string {
    let text = "";
    for (let index = this.pieces.length - 1; index >= 0 && text.length < SIGHT; index--) {
      text = this.pieces[index]!.text.slice(-SIGHT) + text;
    }
    return text;
  }

  /** Takes the spaces off the end, and with them a `;` of ours. */
  trim(): void {
    for (let last = this.pieces.pop(); last; last = this.pieces.pop()) {
      let end = last.soft ? 0 : last.text.length;
      while (end > 0 && " \t".includes(last.text[end - 1]!)) end--;
      if (end > 0) return void this.pieces.push(end === last.text.length ? last : slice(last, 0, end));
    }
  }
}

function ahead(pieces: readonly Piece[], index: number): string {
  let text = "";
  for (let at = index; at < pieces.length && text.length < SIGHT; at++) {
    if (!pieces[at]!.spare) text += pieces[at]!.text.slice(0, SIGHT * 8);
  }
  return text;
}

function indentAt(offset: number, { source, raw }: Terrain): string {
  return /^[ \t]*/.exec(raw.slice(source.lineStart(source.lineAt(offset)), offset + SIGHT))![0];
}

/** The length of the code up to the end of the piece's first line, if that code may move up to an earlier line. */
function movable(piece: Piece, { literals, heredocs, last }: Terrain): number {
  const code = /^[^\n#]*?(?=[ \t]*\r?\n|[ \t]+#(?![{@$]))/.exec(piece.text)?.[0];
  if (code === undefined || !isCopy(piece) || /__LINE__|\\$/.test(code)) return 0;
  const end = piece.start + code.length;
  if (piece.text[code.length + piece.text.slice(code.length).search(/\S|\n/)] === "#" && /["'`/%?]/.test(code))
    return 0;
  if (end > last.loc!.expression!.end || literals.some((literal) => literal.start < end && end < literal.end)) return 0;
  return heredocs.some(({ marker }) => marker >= piece.start && marker < end) ? 0 : code.length;
}

/** Ends so many lines ahead of `after`, which is on the line of `offset` in the source. */
function pad(page: Page, count: number, after: string, offset: number, terrain: Terrain): void {
  const { newline } = terrain;
  const [before, indent] = [page.tail(), indentAt(offset, terrain)];
  // The line's end takes the place of a `;` of ours, even where that looks like the literal `?;`.
  const separates = page.pieces.at(-1)?.soft && before.endsWith("; ");
  page.trim();
  const atEnd = endsLine(after);
  if (!separates && !mayBreak(before, after))
    return page.add({
      text:
        ` \\${newline}${indent}`.replace(/^ /, startsLine(before) ? indent : " ") +
        `\\${newline}${indent}`.repeat(count - 1),
    });
  if (!hasLeadingDot(after))
    return page.add({ text: newline.repeat(count) + (atEnd && !/^[ \t]*#/.test(after) ? "" : indent) });
  const lead = startsLine(before) ? `${indent}#` : "";
  page.add({
    text:
      lead +
      `${newline}${indent}#`.repeat(count - 1) +
      newline +
      indent +
      (atEnd && !/^[ \t]*#/.test(after) ? "#" : ""),
  });
}

/**
 * Joins the pieces so that each is on the line it had, and so that no two tokens run together.
 * The bodies of heredocs are left out.
 */
export function keepLines(woven: readonly Piece[], terrain: Terrain): Piece[] {
  const heredocs = outermost(terrain);
  const pieces = withoutBodies(woven, heredocs);
  const targets = targetsOf(pieces, heredocs, terrain);
  const page = new Page();
  for (let index = 0; index < pieces.length; index++) {
    let piece = pieces[index]!;
    const previous = page.pieces.at(-1);
    const lacking = targets[index]! - page.line;
    if (
      piece.tight ||
      (lacking <= 0 && !piece.spare && (previous ? follows(previous, piece) : piece.start === terrain.region.start))
    ) {
      page.add(piece);
      continue;
    }
    if (piece.soft && (previous?.soft || startsLine(page.tail()) || endsLine(ahead(pieces, index + 1)))) continue;
    if (piece.spare && !mayBreak(page.tail(), ahead(pieces, index + 1))) continue;
    let after = piece.spare ? piece.text + ahead(pieces, index + 1) : ahead(pieces, index);
    if (lacking > 0 && !piece.soft) {
      const moved =
        endsLine(after) || startsLine(page.tail()) || /^\s*[)\]}]|^\s*end\b/.test(after) ? 0 : movable(piece, terrain);
      page.add(slice(piece, 0, moved));
      [piece, after] = [slice(piece, moved), after.slice(moved)];
      pad(page, lacking, after, piece.start!, terrain);
    }
    const before = page.tail();
    const blanks = /^[ \t]*/.exec(piece.text)![0].length;
    if (/^[ \t]*\r?\n/.test(after)) {
      page.trim();
      if (startsLine(before) && hasLeadingDot(after) && lacking <= 0)
        page.add({ text: `${indentAt(piece.start!, terrain)}#` });
    } else if (blanks > 0 && /(^|[ \t\n])$/.test(before)) piece = slice(piece, blanks);
    else if (runTogether(before, after)) page.add({ text: " " });
    page.add(piece);
  }
  const lacking = lineOf(terrain.region.end, heredocs, terrain)! - page.line;
  if (lacking > 0) page.add({ text: terrain.newline.repeat(lacking) });
  return page.pieces;
}
