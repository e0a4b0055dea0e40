import { printable } from "../../ruby/excerpt.js";
import { search, type Match } from "../../subjects/search.js";
import { warn } from "../../report/messages.js";

/** A node that the XPath selects. `changeling search --json` prints a list of these, in source order. */
export interface MatchJson {
  /** The path of its file. */
  readonly file: string;
  /** The line on which it starts. */
  readonly line: number;
  /** The column there, in characters from 1. */
  readonly column: number;
  /** Its type, such as `send`. */
  readonly type: string;
  /** Its whole code. */
  readonly code: string;
}

interface PrintOptions {
  readonly rubyVersion?: string;
  readonly json?: boolean;
}

/** Prints the code that an XPath selects. With no paths, it looks in lib/ and app/. */
export function printMatches(xpath: string, paths: string[] | undefined, { rubyVersion, json }: PrintOptions): void {
  const matches = search(xpath, paths, { rubyVersion, warn });
  if (json) {
    const rows = Array.from(matches, ({ node, code, ...place }): MatchJson => ({ ...place, type: node.type, code }));
    process.stdout.write(`${JSON.stringify(rows, null, 2)}\n`);
    return;
  }
  let found = false;
  for (const match of matches) {
    process.stdout.write(row(match));
    found = true;
  }
  if (!found) warn(`Nothing matches ${xpath}. \`changeling parse\` shows the tree of some code.`);
}

/** Each match takes one line, as in the output of grep. */
function row({ file, line, column, code }: Match): string {
  return `${printable(`${file}:${line}:${column}: ${code.replace(/\r?\n[^]*/, " …")}`)}\n`;
}
