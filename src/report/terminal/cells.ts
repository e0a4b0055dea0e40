import { visible } from "../visible.js";
import { clip } from "../words.js";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** Ink is slow to cut a line of a megabyte, so we first cut lines to this length. No window is wider. */
const WIDEST = 1000;

/** A user's text for one row of the screen. */
export function cell(text: string): string {
  return visible(clip(text, WIDEST)).replaceAll("\t", "  ");
}

/** Like `cell`, but wraps over as many rows as it takes, after a space if it can. Later rows start with `indent`. */
export function wrapped(text: string, columns: number, indent = ""): string[] {
  const rows: string[] = [];
  let rest = cell(text);
  while (rest.length > columns && columns > 2 * indent.length + 2) {
    const space = rest.lastIndexOf(" ", columns - 1) + 1;
    const end = space > columns / 2 ? space : columns - Number(/[\udc00-\udfff]/.test(rest[columns]!));
    rows.push(rest.slice(0, end).trimEnd());
    rest = indent + rest.slice(end);
  }
  return [...rows, rest];
}
