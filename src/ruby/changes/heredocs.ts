import { outermost } from "./bodies.js";
import { keepLines } from "./lines.js";
import { countLines, isCopy, linesIn, slice, type Piece } from "./pieces.js";
import type { Heredoc, EditContext } from "./edit-context.js";

function markersIn(piece: Piece, heredocs: readonly Heredoc[]): Heredoc[] {
  if (!isCopy(piece)) return [];
  return heredocs.filter(({ marker }) => marker >= piece.start && marker < piece.start + piece.text.length);
}

function bodyOf(heredoc: Heredoc, bodies: ReadonlyMap<Heredoc, Piece[]>, context: EditContext): readonly Piece[] {
  const { start, end } = heredoc;
  const changed = bodies.get(heredoc);
  if (!changed) return [{ text: context.raw.slice(start, end), start, copied: true, stays: true }];
  const heredocs = context.heredocs.filter(({ marker }) => marker >= start && marker < end);
  const inner = { ...context, region: heredoc, heredocs };
  // An empty line inside a heredoc would be part of the string, so lost lines are added after the terminator.
  return placeHeredocs(keepLines(changed, inner), bodies, inner, false);
}

/** Whether the line break at the end of the piece is part of a literal, such as a multi-line string. */
function endsInLiteral(piece: Piece, { literals }: EditContext): boolean {
  if (!isCopy(piece)) return !!piece.inLiteral;
  const at = piece.start + piece.text.length - 1;
  return literals.some(({ start, end }) => start < at && at < end);
}

/**
 * Padding lines that keep later line numbers the same. A blank line would end a statement that continues, so each is a
 * `\` after a backslash, and a `#` before a line such as `.map`.
 */
function filler(count: number, before: string, after: string, newline: string): Piece {
  const mark =
    /\\\r?\n$/.test(before) && !/#[^\n]*\n$/.test(before)
      ? "\\"
      : (/^[ \t]*(?=&?\.(?!\.)|&&|\|\|)/.exec(after)?.[0].concat("#") ?? "");
  return { text: (mark + newline).repeat(count) };
}

/** Puts each heredoc body after the line that now has its marker (`<<~SQL`), and pads where body lines were removed. */
export function placeHeredocs(
  pieces: readonly Piece[],
  bodies: ReadonlyMap<Heredoc, Piece[]>,
  context: EditContext,
  fills = true,
): readonly Piece[] {
  const heredocs = outermost(context);
  if (heredocs.length === 0) return pieces;
  const { source, raw, region, newline } = context;
  const lines = (some: readonly Piece[]): number => some.reduce((sum, piece) => sum + linesIn(piece, source), 0);
  const written = new Map(
    pieces.flatMap((piece) => markersIn(piece, heredocs)).map((one) => [one, bodyOf(one, bodies, context)]),
  );
  let missing =
    source.lineAt(region.end) - source.lineAt(region.start) - lines(pieces) - lines([...written.values()].flat());

  // For each line of the region (numbered without heredoc bodies), how many body lines were removed after it.
  const lost = new Map<number, number>();
  let skipped = source.lineAt(region.start);
  for (const heredoc of heredocs) {
    const [line, size] = [source.lineAt(heredoc.start) - skipped, countLines(raw.slice(heredoc.start, heredoc.end))];
    lost.set(line, (lost.get(line) ?? 0) + size - lines(written.get(heredoc) ?? []));
    skipped += size;
  }

  const placed: Piece[] = [];
  let waiting: Heredoc[] = [];
  let line = 0;
  let unfilled = 0;
  for (const [index, piece] of pieces.entries()) {
    let done = 0;
    for (let from = 0, to; from < piece.text.length; from = to) {
      if (isCopy(piece) && waiting.length === 0 && Math.min(missing, unfilled) <= 0) {
        // A copy can hold most of a long method. We skip to its next line that has a marker or has lost a body.
        const [start, end] = [piece.start + from, piece.start + piece.text.length];
        const here = source.lineAt(start);
        const markers = heredocs.flatMap(({ marker }) => (marker >= start ? source.lineAt(marker) : []));
        const losses = [...lost.keys()].flatMap((after) => (after > line ? here + after - line - 1 : []));
        const next = Math.min(source.lineAt(end - 1), ...markers, ...losses);
        if (next > here) [line, from] = [line + next - here, source.lineStart(next) - piece.start];
      }
      to = piece.text.indexOf("\n", from) + 1 || piece.text.length;
      const part = slice(piece, from, to);
      waiting.push(...markersIn(part, heredocs).sort((a, b) => a.marker - b.marker));
      if (!part.text.endsWith("\n")) break;
      unfilled += lost.get(++line) ?? 0;
      const count = fills && !endsInLiteral(part, context) ? Math.min(missing, unfilled) : 0;
      if (count > 0) unfilled = 0;
      if (waiting.length === 0 && count <= 0) continue;
      placed.push(slice(piece, done, to), ...waiting.flatMap((heredoc) => written.get(heredoc)!));
      if (count > 0)
        placed.push(filler(count, part.text, piece.text.slice(to) + (pieces[index + 1]?.text ?? ""), newline));
      [done, waiting, missing] = [to, [], missing - Math.max(0, count)];
    }
    if (done < piece.text.length) placed.push(slice(piece, done));
  }
  return placed;
}
