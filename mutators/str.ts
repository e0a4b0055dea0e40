import type { Node } from "../src/ruby/nodes.js";
import { is } from "../src/ruby/tree.js";
import { str as string, UNEXPECTED_TEXT } from "./build.js";
import type { Variants } from "./mutator.js";
import type { Place } from "./place.js";

/** `"text"` */
export function* str(node: Node<"str">, place: Place): Variants {
  if (place.field === "parts") return;
  yield node.value === "" ? ["string/fill", string(UNEXPECTED_TEXT)] : ["string/empty", string("")];
}

/** `"a#{b}"`, `"a" "b"`, and a string or heredoc of several lines */
export function* dstr(node: Node<"dstr">, place: Place): Variants {
  if (place.field !== "parts") {
    yield node.parts.length === 0 ? ["string/fill", string(UNEXPECTED_TEXT)] : ["string/empty", string("")];
  }
  yield* parts(node);
}

/**
 * A shell command in backticks is only replaced as a whole. A part of it would be a different command, which may be
 * unsafe to run.
 */
export function* xstr(): Variants {
  yield ["string/empty", string("")];
}

/** Each part of an interpolated literal is dropped in turn. */
export function* parts(node: Node<"dstr" | "dsym">): Variants {
  if (node.parts.length < 2) return;
  for (const part of node.parts) {
    if (is(part, "str") && part.value === "") continue;
    yield [is(part, "str", "dstr") ? "string/drop-text" : "string/drop-interpolation", null, part];
  }
}
