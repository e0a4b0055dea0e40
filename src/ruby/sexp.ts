import { inspectComplex, inspectFloat, inspectRational, inspectString, inspectSymbol } from "./inspect.js";
import type { Node } from "./nodes.js";
import { field, fieldsOf } from "./tree.js";

/** A child in an s-expression: a node, nothing, or a name or value. */
type Item = Node | null | string | number | bigint;

/** For these types the `parser` gem omits an absent last child, where others show `nil`: `(lvasgn :a)`, `(restarg)`. */
const OMITS_LAST = new Set([
  "lvasgn",
  "ivasgn",
  "cvasgn",
  "gvasgn",
  "casgn",
  "splat",
  "restarg",
  "kwrestarg",
  "match_rest",
]);

/** A node's children as the `parser` gem lists them. */
function itemsOf(node: Node): Item[] {
  const items = fieldsOf(node.type).flatMap(([name]) => field(node, name) as Item | Item[]);
  return OMITS_LAST.has(node.type) && items.at(-1) === null ? items.slice(0, -1) : items;
}

/** A name or value of a node, as Ruby would show it. */
function inspectItem({ type }: Node, item: string | number | bigint | null): string {
  if (item === null) return "nil";
  if (typeof item !== "string") return type === "float" ? inspectFloat(Number(item)) : String(item);
  if (type === "rational") return inspectRational(item);
  if (type === "complex") return inspectComplex(item);
  return type === "str" ? inspectString(item) : inspectSymbol(item);
}

function label(node: Node): string {
  return node.type.replaceAll("_", "-");
}

function write(node: Node, indent: string, parts: string[]): void {
  parts.push(`(${label(node)}`);
  for (const item of itemsOf(node)) {
    if (item === null || typeof item !== "object") {
      parts.push(` ${inspectItem(node, item)}`);
    } else {
      parts.push(`\n${indent}  `);
      write(item, `${indent}  `, parts);
    }
  }
  parts.push(")");
}

/** Gives the s-expression, as `changeling parse` and `ruby-parse` print it. */
export function sexp(node: Node | null): string {
  if (!node) return "";
  const parts: string[] = [];
  write(node, "", parts);
  return parts.join("");
}

/** A node on one line, with only the types of the nodes in it: `(send (lvar …) :+ (int …))`. */
export function outline(node: Node): string {
  const items = itemsOf(node).map((item) =>
    item !== null && typeof item === "object"
      ? `(${label(item)}${itemsOf(item).length > 0 ? " …" : ""})`
      : inspectItem(node, item),
  );
  return `(${[label(node), ...items].join(" ")})`;
}
