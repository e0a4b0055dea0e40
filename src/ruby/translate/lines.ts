import type * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import { extent, type Translator } from "./translator.js";

/** How a literal reads backslashes: as `"…"` does, as `'…'`, not at all (`<<'A'`), or as a regexp. */
export type Quoting =
  { readonly kind: "double" | "single" | "raw" | "word" } | { readonly kind: "regexp"; readonly delimiters: string };

const ESCAPE_OR_BREAK = /\\(?:u\{[^}]*\}|u\w{4}|x[\da-f]{1,2}|[0-7]{1,3}|(?:(?:c|C-|M-)\\?)+[^]|\r\n|[^])|\n/gi;
const PAIR_OR_BREAK = /\\(?:\r\n|[^])|\n/g;
const ESCAPED_NEWLINE = /^\\(?:n|0?12|412|x0?[aA]|u000[aA]|(?:c|C-)(?:[jJ*]|\\n|\n))$/;

/** How many newlines an escape puts in the value. */
function newlinesOf(escape: string, { kind }: Quoting): number {
  if (kind === "single") return escape.endsWith("\n") ? 1 : 0;
  if (kind === "regexp") return 0;
  if (escape.startsWith("\\u{")) return escape.match(/\b0*a\b/gi)?.length ?? 0;
  return ESCAPED_NEWLINE.test(escape) ? 1 : 0;
}

/**
 * A regexp keeps its escapes, with two exceptions. A backslash at the end of a line is removed with the line break, and
 * an escaped delimiter that is no metacharacter loses its backslash: `/a\/b/` is `a/b`.
 */
function regexpSource(written: string, delimiters: string): string {
  return written.replaceAll("\r\n", "\n").replace(/\\([^])/g, (escape, character: string) => {
    if (character === "\n") return "";
    return delimiters.includes(character) && !"$()*+.<>?[]^{|}".includes(character) ? character : escape;
  });
}

/** The text of a literal as the `parser` gem has it: one `str` for each line of source. */
export function linesOf(
  node: Pick<Prism.StringNode, "contentLoc" | "unescaped">,
  quoting: Quoting,
  t: Translator,
): Node<"str">[] {
  const content = t.at(node.contentLoc);
  const written = t.text(content);
  const value = quoting.kind === "regexp" ? regexpSource(written, quoting.delimiters) : node.unescaped.value;
  const lines: Node<"str">[] = [];
  let [start, valueStart] = [content.start, 0];
  const cut = (end: number, valueEnd: number): void => {
    lines.push({ type: "str", value: value.slice(valueStart, valueEnd), loc: t.map(t.source.range(start, end)) });
    [start, valueStart] = [end, valueEnd];
  };

  if (quoting.kind !== "word" && written.includes("\n")) {
    const tokens = { double: ESCAPE_OR_BREAK, single: PAIR_OR_BREAK, regexp: PAIR_OR_BREAK, raw: /\n/g }[quoting.kind];
    let [end, valueEnd] = [start, 0];
    for (const [token] of written.matchAll(tokens)) {
      if (token.endsWith("\n")) end = t.source.bytes.indexOf("\n", end) + 1;
      for (let count = token === "\n" ? 1 : newlinesOf(token, quoting); count > 0; count--) {
        valueEnd = value.indexOf("\n", valueEnd) + 1 || value.length;
      }
      const endsLine = quoting.kind === "single" ? token.endsWith("\n") : token === "\n";
      if (endsLine && end < content.end) cut(end, valueEnd);
    }
  }
  if (start < content.end) cut(content.end, value.length);
  return lines;
}

const CONTINUED = /(?<!\\)(?:\\\\)*\\\r?\n$/;

/**
 * A line of a `<<~` heredoc that ends in a backslash continues on the next. Prism keeps the two apart, so we join them.
 */
export function joinContinued(parts: readonly Node[], t: Translator): Node[] {
  const joined: Node[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (last?.type === "str" && part.type === "str" && CONTINUED.test(t.text(extent(last)))) {
      joined[joined.length - 1] = { type: "str", value: last.value + part.value, loc: t.map(t.across([last, part])) };
    } else {
      joined.push(part);
    }
  }
  return joined;
}
