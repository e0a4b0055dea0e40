import { isAscii } from "node:buffer";
import { codecOf, type Codec } from "./encoding.js";
import { declaredEncoding } from "./prism.js";
import type { Range, Span } from "./source-map.js";
import { isErb, leadingComment } from "./template/tags.js";

/** The path that we show for code that does not come from a file. */
export const EVAL_PATH = "(eval)";

const BOM = Buffer.of(0xef, 0xbb, 0xbf);
const NEWLINE = 0x0a;

/**
 * Ruby code as it was saved. Offsets count its bytes, a byte-order mark and carriage returns included.
 *
 * A byte-order mark, CRLF or a missing final newline gives the same tree as a clean file. A file with a magic comment
 * such as `# encoding: Shift_JIS` is read and edited in that encoding. If `iconv-lite` lacks it, bytes above 127 are
 * kept as they are. UTF-16 and UTF-32 are refused, as Ruby cannot read them. `__END__` ends the code.
 */
export class Source {
  /** Ruby's name for the encoding, in capitals. */
  readonly encoding: string;
  readonly #codec: Codec;
  readonly #ascii: boolean;
  #lineStarts: number[] | undefined;

  constructor(
    readonly bytes: Buffer,
    /** Relative to the project, or `(eval)`. */
    readonly path: string,
  ) {
    this.encoding = declaredEncoding(isErb(path) ? leadingComment(bytes) : bytes);
    this.#codec = codecOf(this.encoding);
    this.#ascii = isAscii(bytes);
  }

  /** The text of a range. A byte that is invalid in the encoding becomes the lone surrogate U+DC00 + byte. */
  text({ start, end }: Span): string {
    return this.#ascii
      ? this.bytes.toString("latin1", start, end)
      : this.#codec.decode(this.bytes.subarray(start, end));
  }

  /** The inverse of `text`. Throws a RangeError on a character that the encoding lacks. */
  encode(text: string): Buffer {
    return this.#codec.encode(text);
  }

  /** The range between two offsets, with its lines and columns. */
  range(start: number, end: number): Range {
    return new SourceRange(this, start, end);
  }

  /**
   * The offset of a line. Line 1 starts after any byte-order mark, and a line past the last is at the end of the file.
   */
  lineStart(line: number): number {
    return this.#starts()[line - 1] ?? this.bytes.length;
  }

  /** A line's text, without its line break. */
  lineText(line: number): string {
    return this.text({ start: this.lineStart(line), end: this.lineStart(line + 1) }).replace(/\r?\n$/, "");
  }

  /** The line of an offset, from 1. */
  lineAt(offset: number): number {
    const starts = this.#starts();
    let [low, high] = [1, starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The column of an offset, in characters from 0. */
  columnAt(offset: number): number {
    const start = this.lineStart(this.lineAt(offset));
    return this.#ascii ? offset - start : [...this.text({ start, end: offset })].length;
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const { bytes } = this;
    const starts = [bytes.subarray(0, BOM.length).equals(BOM) ? BOM.length : 0];
    for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) starts.push(at + 1);
    return (this.#lineStarts = starts);
  }
}

/** A run can hold a million ranges and needs the lines of only a few, so lines and columns are computed on demand. */
class SourceRange implements Range {
  readonly #source: Source;

  constructor(
    source: Source,
    readonly start: number,
    readonly end: number,
  ) {
    this.#source = source;
  }

  get line(): number {
    return this.#source.lineAt(this.start);
  }

  get column(): number {
    return this.#source.columnAt(this.start);
  }

  get lastLine(): number {
    return this.#source.lineAt(this.end);
  }

  get lastColumn(): number {
    return this.#source.columnAt(this.end);
  }
}

/**
 * Makes a `Source` of code. A string is saved as an editor would save it: in the encoding of its magic comment, or else
 * in UTF-8. The path is `(eval)` unless you give one.
 */
export function sourceOf(code: Buffer | string, path: string = EVAL_PATH): Source {
  if (typeof code !== "string") return new Source(code, path);
  const utf8 = new Source(codecOf("UTF-8").encode(code), path);
  try {
    return utf8.encoding === "UTF-8" ? utf8 : new Source(utf8.encode(code), path);
  } catch {
    return utf8;
  }
}
