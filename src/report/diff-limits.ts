import type { Span } from "../ruby/source-map.js";
import type { DiffLine } from "./diff-line.js";
import type { Source } from "../ruby/source.js";

// A literal of 2,000 elements on one line has thousands of mutations, and so has a `case` of 2,000 branches. If each
// diff showed all of it, a report would grow with the square of the code. So very long lines and changes are cut.

/** A line is cut if it has more than this many unchanged bytes on one side of a change. */
const MOST_BYTES = 500;
const SHOWN_BYTES = 100;
/** A change is cut if it has more than this many lines. */
export const MOST_LINES = 200;
const SHOWN_LINES = 10;

/** In every encoding that Ruby reads, a byte below this is a whole character, so text can be cut next to it. */
const FIRST_TRAIL_BYTE = 0x30;

/** The part of a change's lines that is shown, and the marks that stand for the rest of them. */
export function shownAround(source: Source, change: Span): Span & { readonly open: string; readonly close: string } {
  const whole = {
    start: source.lineStart(source.lineAt(change.start)),
    end: source.lineStart(source.lineAt(change.end) + 1),
  };
  let { start, end } = whole;
  if (change.start - start > MOST_BYTES) {
    start = change.start - SHOWN_BYTES;
    while (start < change.start && source.bytes[start - 1]! >= FIRST_TRAIL_BYTE) start++;
  }
  if (end - change.end > MOST_BYTES) {
    end = change.end + SHOWN_BYTES;
    while (end > change.end && source.bytes[end]! >= FIRST_TRAIL_BYTE) end--;
  }
  return { start, end, open: start > whole.start ? "…" : "", close: end < whole.end ? "…" : "" };
}

/** The text of an unchanged line, or its start if it is very long. */
export function shownLine(source: Source, line: number): string {
  const start = source.lineStart(line);
  if (source.lineStart(line + 1) - start <= MOST_BYTES) return source.lineText(line);
  return `${source.text(shownAround(source, { start, end: start }))}…`;
}

/** In a very long change, one line stands for the middle of each long run of removed, added or unchanged lines. */
export function shownLines(lines: readonly DiffLine[]): readonly DiffLine[] {
  if (lines.length <= MOST_LINES) return lines;
  const shown: DiffLine[] = [];
  for (let from = 0, to = 0; from < lines.length; from = to) {
    const { sign } = lines[from]!;
    while (lines[to]?.sign === sign) to++;
    const omitted = to - from - 2 * SHOWN_LINES;
    if (omitted <= SHOWN_LINES) shown.push(...lines.slice(from, to));
    else {
      const mark = { sign, text: `… ${omitted} more lines`, omitted };
      shown.push(...lines.slice(from, from + SHOWN_LINES), mark, ...lines.slice(to - SHOWN_LINES, to));
    }
  }
  return shown;
}
