import { printable, underline } from "./excerpt.js";
import type { Range } from "./source-map.js";
import type { Source } from "./source.js";

/** A syntax error, or a limit that a file exceeds. */
export interface Diagnostic {
  readonly message: string;
  readonly range: Range;
  /** True if the error is about the whole file, such as its size, so that there is no line to show. */
  readonly wholeFile?: boolean;
}

/** A longer line is cut to this many characters around the error. */
const WIDTH = 160;
/** We show at most this many errors and count the rest. A file with more is probably not Ruby. */
const MOST_SHOWN = 100;

/** `file:line:column`, where columns count from 1 as editors and compilers do. */
export function positionOf(source: Source, range: Range): string {
  return `${printable(source.path)}:${range.line}:${range.column + 1}`;
}

/** An error at the very end of a file is shown after its last line, and not on the empty one that follows. */
function shownRange(source: Source, range: Range): Range {
  const { bytes } = source;
  if (range.start < bytes.length || bytes.at(-1) !== 0x0a) return range;
  const end = bytes.length - (bytes.at(-2) === 0x0d ? 2 : 1);
  return source.range(end, end);
}

function excerpt(source: Source, range: Range): string[] {
  const whole = [...source.lineText(range.line)];
  const column = Math.min(range.column, whole.length);
  const cut = whole.length > WIDTH ? Math.max(0, column - WIDTH / 2) : 0;
  const line = whole.slice(cut, cut + WIDTH);
  if (cut > 0) line[0] = "…";
  if (cut + WIDTH < whole.length) line[WIDTH - 1] = "…";
  const lastColumn = range.lastLine === range.line ? range.lastColumn : whole.length;
  const { indent, marks } = underline(line, column - cut, lastColumn - cut);
  return [printable(line.join("")), `${indent}^${marks.slice(1)}`];
}

function formatDiagnostic(source: Source, { message, range, wholeFile }: Diagnostic): string {
  const shown = wholeFile ? range : shownRange(source, range);
  const heading = `${positionOf(source, shown)}: error: ${printable(message)}`;
  return wholeFile ? heading : [heading, ...excerpt(source, shown)].join("\n");
}

/**
 * Gives the errors as the commands print them: each with its place, its message and its underlined line. Columns count
 * from 1, as in editors. A long line is cut around the error, and errors past the hundredth are only counted.
 */
export function formatDiagnostics(file: { source: Source; diagnostics: readonly Diagnostic[] }): string {
  const { source, diagnostics } = file;
  const shown = diagnostics.slice(0, MOST_SHOWN).map((diagnostic) => formatDiagnostic(source, diagnostic));
  const rest = diagnostics.length - shown.length;
  return [...shown, ...(rest > 0 ? [`${printable(source.path)}: and ${rest} more`] : [])].join("\n");
}
