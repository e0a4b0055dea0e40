import { isStatement, type Place } from "../../mutators/place.js";
import type { Node } from "../ruby/nodes.js";
import type { ParsedFile } from "../ruby/parse.js";
import type { Span } from "../ruby/source-map.js";
import { descendants, is } from "../ruby/tree.js";
import type { Subject } from "../subjects/subject.js";
import { bindingsIn, freeLocals } from "./locals.js";
import { magicComments } from "./magic.js";

/** A span of a file, wrapped in enough code that it compiles the same as it does in the file. */
export interface Excerpt extends Span {
  readonly code: Buffer;
  /** What to add to an offset in the file to get the one in `code`. */
  readonly shift: number;
}

/** Compiling a subject once for each of its mutations takes quadratic time, so a longer one is compiled in parts. */
export const LONG_BYTES = 600;

/** The excerpts that hold the changes to one subject. Each is made once. */
export class Excerpts {
  readonly file: Excerpt;
  readonly subject: Excerpt;
  private readonly header: Buffer;
  private readonly parts = new Map<Node, Excerpt | null>();
  private readonly parsed: ParsedFile;

  constructor({ file, node }: Subject) {
    const { bytes } = file.source;
    const { start, end } = node.loc!.expression!;
    let last = end;
    for (const { loc } of descendants(node)) last = Math.max(last, loc?.heredoc_end?.end ?? 0);
    this.parsed = file;
    this.header = magicComments(file);
    this.file = { start: 0, end: bytes.length, code: bytes, shift: 0 };
    this.subject = this.excerpt(declarations(node), { start, end: last }, "\n");
  }

  /** The shortest excerpt that is sure to hold a change to the node at a place. */
  around(start: Place): Excerpt {
    if (this.subject.end - this.subject.start <= LONG_BYTES) return this.subject;
    for (let place = start; place.parent; place = place.parent) {
      if (!this.parts.has(place.node)) this.parts.set(place.node, this.part(place));
      const part = this.parts.get(place.node);
      if (part) return part;
    }
    return this.subject;
  }

  /**
   * An excerpt for one statement, body or array or hash element. It is wrapped in a loop inside a method, so that
   * `return`, `break`, `next` and `redo` compile. `retry` does not.
   */
  private part(place: Place): Excerpt | null {
    const { node, parent, field, index } = place;
    const range = node.loc?.expression;
    const around = parent!.node;
    if (!range || place.role !== "expression" || !this.countsAnywhere(place)) return null;
    const inner = [...descendants(node)];
    if (inner.some(({ loc }) => loc?.heredoc_body)) return null;
    // In code like `x = (return)`, whether a jump compiles depends on the code around it, so we need more of that.
    const valued = place.use !== "none" && !place.ends;
    if (valued && inner.some((each) => is(each, "return", "break", "next", "redo"))) return null;
    const dropped = field === "statements" && is(around, "begin", "kwbegin") && index < around.statements.length - 1;
    const [open, close] = is(node, "pair")
      ? ["keep({", "})"]
      : dropped
        ? ["", "; more"]
        : ["keep(if more then ", "\nend)"];
    return this.excerpt(`def part; ${declarations(node)}while more do ${open}`, range, `${close}\nend end\n`);
  }

  private countsAnywhere(place: Place): boolean {
    const { node, parent, field } = place;
    if (is(node, "rescue", "ensure", "splat", "kwsplat") || place.use === "truth" || place.use === "text") return false;
    if (field === "elements") {
      const opening = parent!.node.loc?.begin;
      return opening != null && opening.end - opening.start === 1;
    }
    const elsif = is(node, "if") && field === "alternative";
    return isStatement(place) || (["body", "consequent", "alternative"].includes(field) && !elsif);
  }

  private excerpt(before: string, { start, end }: Span, after: string): Excerpt {
    const { source } = this.parsed;
    const opening = Buffer.concat([this.header, source.encode(before)]);
    const code = Buffer.concat([opening, source.bytes.subarray(start, end), Buffer.from(after)]);
    return { start, end, code, shift: opening.length - start };
  }
}

/** Declares the local variables that the node reads from outside itself, as `a = b = nil; `. */
function declarations(node: Node): string {
  const names = [...freeLocals(bindingsIn(node))];
  return names.length > 0 ? `${names.join(" = ")} = nil; ` : "";
}
