import { inspectSymbol } from "../inspect.js";
import type { Node } from "../nodes.js";
import { sameTree } from "../tree.js";
import { closerOf, escapeText, interpolates, isPlain } from "./escape.js";
import { primary, type Context, type Layout } from "./layout.js";

/** Whether a symbol needs no quotes as the label `name:`. */
export function isLabel(name: string): boolean {
  return /^(?!\d)[\w\u0080-\uffff]+[?!]?$/.test(name) && isPlain(name);
}

export function quoted(text: string, quote = '"'): string {
  return quote + escapeText(text, quote) + closerOf(quote);
}

/** The user's own quotes, if they can hold the text on one line. */
function ownQuote(text: string, at: Context): string | undefined {
  const quote = at.written("begin");
  return quote && /^('|%[qQ]?\W)$/.test(quote) && (interpolates(quote) || isPlain(text)) ? quote : undefined;
}

/** `"text"`, or the bare text inside another literal. */
export function str(node: Node<"str">, at: Context): Layout {
  const { role, quote } = at.slot;
  if (role === "text" || role === "word") return primary([escapeText(node.value, quote)]);
  if (at.original?.loc?.heredoc_body && sameTree(node, at.original)) return primary([at.written("expression")!]);
  return primary([quoted(node.value, ownQuote(node.value, at))]);
}

export function sym({ value }: Node<"sym">, at: Context): Layout {
  const { role, quote } = at.slot;
  if (role === "word") return primary([escapeText(value, quote)]);
  if (role === "label") return primary([isLabel(value) ? value : quoted(value)]);
  const bare = inspectSymbol(value) === `:${value}`;
  if (bare && role === "name" && !/^[$@]/.test(value)) return primary([value]);
  return primary([`:${bare ? value : quoted(value)}`]);
}
