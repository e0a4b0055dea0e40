import type { Source } from "../source.js";
import { outermost, withoutBodies } from "./bodies.js";
import { follows, isCopy, linesIn, slice, type Piece } from "./pieces.js";
import { endsLine, hasLeadingDot, mayBreak, runTogether, startsLine } from "./boundaries.js";
import type { Heredoc, EditContext } from "./edit-context.js";

/** How many characters we read on each side of the point where two pieces meet. */
const CONTEXT_CHARS = 400;

/** The line of an offset in the region, counted from 0 and skipping heredoc bodies. Null if it is in such a body. */
function lineOf(offset: number, heredocs: readonly Heredoc[], { source, region }: EditContext): number | null {
  let line = source.lineAt(offset) - source.lineAt(region.start);
  for (const { start, end } of heredocs) {
    if (offset >= end) line -= source.lineAt(end) - source.lineAt(start);
    else if (offset >= start) return null;
  }
  return line;
}

/**
 * The line that each piece should start on: its original line, or an earlier one if later code would be pushed down.
 */
function targetsOf(pieces: readonly Piece[], heredocs: readonly Heredoc[], context: EditContext): number[] {
  const targets: number[] = [];
  let latest = lineOf(context.region.end, heredocs, context)!;
  for (let index = pieces.length - 1; index >= 0; index--) {
    const { start, soft } = pieces[index]!;
    const own = start === undefined ? null : lineOf(start, heredocs, context);
    latest = Math.min(latest - linesIn(pieces[index]!, context.source), own ?? Infinity);
    targets[index] = own !== null || soft ? latest : -1;
  }
  return targets;
}

class Output {
  readonly pieces: Piece[] = [];
  line = 0;

  constructor(private readonly source: Source) {}

  add(piece: Piece): void {
    if (piece.text === "") return;
    this.pieces.push(piece);
    this.line += linesIn(piece, this.source);
  }

  tail(): string {
    let text = "";
    for (let index = this.pieces.length - 1; index >= 0 && text.length < CONTEXT_CHARS; index--) {
      text = this.pieces[index]!.text.slice(-CONTEXT_CHARS) + text;
    }
    return text;
  }

  /** Removes trailing spaces, and a trailing `;` if we inserted it. */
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
  for (let at = index; at < pieces.length && text.length < CONTEXT_CHARS; at++) {
    if (!pieces[at]!.optional) text += pieces[at]!.text.slice(0, CONTEXT_CHARS * 8);
  }
  return text;
}

function indentAt(offset: number, { source, raw }: EditContext): string {
  return /^[ \t]*/.exec(raw.slice(source.lineStart(source.lineAt(offset)), offset + CONTEXT_CHARS))![0];
}

/** The length of the code on the piece's first line if that code may move to an earlier line, or else 0. */
function movable(piece: Piece, { literals, heredocs, subject }: EditContext): number {
  const code = /^[^\n#]*?(?=[ \t]*\r?\n|[ \t]+#(?![{@$]))/.exec(piece.text)?.[0];
  if (code === undefined || !isCopy(piece) || /__LINE__|\\$/.test(code)) return 0;
  const end = piece.start + code.length;
  if (piece.text[code.length + piece.text.slice(code.length).search(/\S|\n/)] === "#" && /["'`/%?]/.test(code))
    return 0;
  if (end > subject.loc!.expression!.end || literals.some((literal) => literal.start < end && end < literal.end))
    return 0;
  return heredocs.some(({ marker }) => marker >= piece.start && marker < end) ? 0 : code.length;
}

/** Writes `count` line breaks before `after`, which is the text at `offset` in the source. */
function pad(output: Output, count: number, after: string, offset: number, context: EditContext): void {
  const { newline } = context;
  const [before, indent] = [output.tail(), indentAt(offset, context)];
  // A line break can always replace a `;` that we inserted, even in `a.empty?; `, which looks like the literal `?;`.
  const separates = output.pieces.at(-1)?.soft && before.endsWith("; ");
  output.trim();
  const atEnd = endsLine(after);
  if (!separates && !mayBreak(before, after))
    return output.add({
      text:
        ` \\${newline}${indent}`.replace(/^ /, startsLine(before) ? indent : " ") +
        `\\${newline}${indent}`.repeat(count - 1),
    });
  if (!hasLeadingDot(after))
    return output.add({ text: newline.repeat(count) + (atEnd && !/^[ \t]*#/.test(after) ? "" : indent) });
  const lead = startsLine(before) ? `${indent}#` : "";
  output.add({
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
export function keepLines(built: readonly Piece[], context: EditContext): Piece[] {
  const heredocs = outermost(context);
  const pieces = withoutBodies(built, heredocs);
  const targets = targetsOf(pieces, heredocs, context);
  const output = new Output(context.source);
  for (let index = 0; index < pieces.length; index++) {
    let piece = pieces[index]!;
    const previous = output.pieces.at(-1);
    const lacking = targets[index]! - output.line;
    if (
      piece.inLiteral ||
      (lacking <= 0 && !piece.optional && (previous ? follows(previous, piece) : piece.start === context.region.start))
    ) {
      output.add(piece);
      continue;
    }
    if (piece.soft && (previous?.soft || startsLine(output.tail()) || endsLine(ahead(pieces, index + 1)))) continue;
    if (piece.optional && !mayBreak(output.tail(), ahead(pieces, index + 1))) continue;
    let after = piece.optional ? piece.text + ahead(pieces, index + 1) : ahead(pieces, index);
    if (lacking > 0 && !piece.soft) {
      const moved =
        endsLine(after) || startsLine(output.tail()) || /^\s*[)\]}]|^\s*end\b/.test(after)
          ? 0
          : movable(piece, context);
      output.add(slice(piece, 0, moved));
      [piece, after] = [slice(piece, moved), after.slice(moved)];
      pad(output, lacking, after, piece.start!, context);
    }
    const before = output.tail();
    const blanks = /^[ \t]*/.exec(piece.text)![0].length;
    if (/^[ \t]*\r?\n/.test(after)) {
      output.trim();
      if (startsLine(before) && hasLeadingDot(after) && lacking <= 0)
        output.add({ text: `${indentAt(piece.start!, context)}#` });
    } else if (blanks > 0 && /(^|[ \t\n])$/.test(before)) piece = slice(piece, blanks);
    else if (runTogether(before, after)) output.add({ text: " " });
    output.add(piece);
  }
  const lacking = lineOf(context.region.end, heredocs, context)! - output.line;
  if (lacking > 0) output.add({ text: context.newline.repeat(lacking) });
  return output.pieces;
}
