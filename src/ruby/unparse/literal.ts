import { inspectFloat } from "../inspect.js";
import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { primary, type Context, type Layout } from "./layout.js";

export type Numeric = Node<"int" | "float" | "rational" | "complex">;

/** `nil`, `self`, `redo` and the others that are written as their type is named. */
export function keyword(node: Node): Layout {
  return primary([node.type]);
}

export function fixed(text: string): () => Layout {
  return () => primary([text]);
}

export function isNumeric(node: Node | null | undefined): node is Numeric {
  return is(node, "int", "float", "rational", "complex");
}

function digits(node: Numeric): string {
  // Ruby reads a float that is too large as infinite.
  return node.type === "float" ? inspectFloat(node.value).replace("Infinity", "1e999") : String(node.value);
}

export function number(node: Numeric, at: Context): Layout {
  const text = digits(node);
  // `-2 ** 2` means `-(2 ** 2)`, so a negative base needs parentheses.
  return { ...primary([text]), fits: at.slot.role !== "base" || !text.startsWith("-") };
}
