import { printable } from "../../ruby/excerpt.js";
import { search, type Match } from "../../subjects/search.js";
import { warn } from "../../report/messages.js";

interface PrintOptions {
  readonly rubyVersion?: string;
  readonly json?: boolean;
}

/** Prints the code that an XPath selects. With no paths, it looks in lib/ and app/. */
export function printMatches(xpath: string, paths: string[] | undefined, { rubyVersion, json }: PrintOptions): void {
  const matches = search(xpath, paths, { rubyVersion, warn });
  if (json) {
    const rows = Array.from(matches, ({ node, code, ...place }) => ({ ...place, type: node.type, code }));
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
