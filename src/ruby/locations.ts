import { printable, underline } from "./excerpt.js";
import type { Node } from "./nodes.js";
import { outline } from "./sexp.js";
import { RANGE_NAMES, type Range, type RangeName } from "./source-map.js";
import type { Source } from "./source.js";
import { descendants } from "./tree.js";

/** The ranges that a node has, in the order of their names. */
export function rangesOf({ loc }: Node): [RangeName, Range][] {
  return RANGE_NAMES.flatMap((name) => (loc?.[name] ? [[name, loc[name]]] : []));
}

/** Draws a range as `~~~ name`. One that continues on the next line ends in `...`, and an empty one is a `^`. */
function mark(line: readonly string[], name: string, range: Range): string {
  const goesOn = range.lastLine > range.line;
  const { indent, marks } = underline(line, range.column, goesOn ? line.length : range.lastColumn);
  return `${indent}${goesOn ? `${marks}...` : marks || "^"} ${name}`;
}

function drawNode(node: Node, source: Source): string {
  const rows = [outline(node)];
  let [lineNumber, line] = [0, [] as string[]];
  for (const [name, range] of rangesOf(node).sort(([, a], [, b]) => a.line - b.line)) {
    if (range.line !== lineNumber) {
      [lineNumber, line] = [range.line, [...source.lineText(range.line)]];
      rows.push(printable(line.join("")));
    }
    rows.push(mark(line, name, range));
  }
  return rows.join("\n");
}

/**
 * Gives the text of `changeling parse --locations`: each node, parents first, with its ranges drawn under the source.
 */
export function drawLocations(root: Node | null, source: Source): string {
  return root ? Array.from(descendants(root), (node) => drawNode(node, source)).join("\n\n") : "";
}
