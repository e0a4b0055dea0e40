import { isStatement, type Place } from "../../mutators/place.js";
import type { Node, NodeType } from "../ruby/nodes.js";
import type { ParsedFile } from "../ruby/parse.js";
import type { Span } from "../ruby/source-map.js";
import { descendants, field, is } from "../ruby/tree.js";
import type { Subject } from "../subjects/subject.js";
import type { Candidate } from "./candidates.js";
import { freeLocals, mentionsIn, resolve } from "./locals.js";
import { magicComments } from "./magic.js";

/** A span of a file, wrapped in enough code that it compiles the same as it does in the file. */
export interface Excerpt extends Span {
  readonly code: Buffer;
  /** What to add to an offset in the file to get the one in `code`. */
  readonly shift: number;
}

/** Compiling a subject once for each of its mutations takes quadratic time, so a longer one is compiled in parts. */
export const LONG_BYTES = 600;

/** In a list of more bytes than this, a change to one row is compiled with only the rows next to it. */
export const LONG_LIST_BYTES = 4000;

/** By the type of a node and the field of its list, the code to put before and after some of its rows. */
const AROUND_ROWS: Partial<Record<`${NodeType} ${string}`, readonly [open: string, close: string]>> = {
  "begin statements": ["", "more"],
  "kwbegin statements": ["", "more"],
  "case branches": ["keep(case more\n", "end)"],
  "case_match branches": ["keep(case more\n", "end)"],
  "when conditions": ["keep(case more\nwhen ", "end)"],
  "kwargs elements": ["keep(", ")"],
  "send args": ["keep(", ")"],
  "csend args": ["keep(", ")"],
  "index args": ["keep(", ")"],
};

/** The excerpts that hold the changes to one subject. Each is made once. */
export class Excerpts {
  readonly file: Excerpt;
  readonly subject: Excerpt;
  private readonly header: Buffer;
  private readonly parts = new Map<Node, Excerpt | null>();
  private readonly windows = new Map<Node, Excerpt | null>();
  private readonly parsed: ParsedFile;

  constructor({ file, node }: Subject) {
    const { bytes } = file.source;
    this.parsed = file;
    this.header = magicComments(file);
    this.file = { start: 0, end: bytes.length, code: bytes, shift: 0 };
    this.subject = this.excerpt(declarations(node), spanOf([node]), "\n");
  }

  /** The shortest excerpt that is sure to hold a candidate's change. */
  around({ origin, place: changed }: Candidate): Excerpt {
    if (this.subject.end - this.subject.start <= LONG_BYTES) return this.subject;
    let found = changed === origin ? null : this.window(changed);
    for (let place = origin; !found && place.parent; place = place.parent) {
      if (!this.parts.has(place.node)) this.parts.set(place.node, this.part(place));
      found = this.parts.get(place.node) ?? this.window(place);
    }
    return found ?? this.subject;
  }

  /** An excerpt for a row of a long list, with the row before it and the row after it. */
  private window({ node, parent, field: name, index, role }: Place): Excerpt | null {
    const list = parent!.node;
    const [range, wrapping] = [list.loc?.expression, AROUND_ROWS[`${list.type} ${name}`]];
    if (!range || !wrapping || range.end - range.start <= LONG_LIST_BYTES || role !== "expression") return null;
    const all = field(list, name) as Node[];
    if (index === 0 || index === all.length - 1) return null;
    if (!this.windows.has(node)) {
      const rows = all.slice(index - 1, index + 2);
      const open = `def part; ${declarations({ type: "begin", statements: rows })}while more do ${wrapping[0]}`;
      this.windows.set(node, this.excerpt(open, spanOf(rows), `\n${wrapping[1]}\nend end\n`));
    }
    return this.windows.get(node)!;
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

/** From the start of the first node to the end of the last, or of the last heredoc in them. */
function spanOf(nodes: readonly Node[]): Span {
  let { end } = nodes.at(-1)!.loc!.expression!;
  for (const node of nodes) for (const { loc } of descendants(node)) end = Math.max(end, loc?.heredoc_end?.end ?? 0);
  return { start: nodes[0]!.loc!.expression!.start, end };
}

/** Declares the local variables that the node reads from outside itself, as `a = b = nil; `. */
function declarations(node: Node): string {
  const names = [...freeLocals(resolve(mentionsIn(node)).bindings)];
  return names.length > 0 ? `${names.join(" = ")} = nil; ` : "";
}
