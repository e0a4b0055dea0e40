import type { Node } from "../nodes.js";
import { field, is } from "../tree.js";
import { emit, enclose, fits } from "./emitters.js";
import { isBreak, isHole, type Context, type Layout } from "./layout.js";
import { declaredBy, opensScope } from "./scope.js";
import { BODY, type Slot } from "./slot.js";

const INDENT = "  ";

class Printer {
  text = "";
  #depth = 0;
  /** The indentation of a line break that is not written yet. Consecutive breaks become one. */
  #newLine: number | null = null;
  #inOpenRange = false;
  #locals = new Set<string>();
  /** Caches `#fits`. Without it, `a && b && c && …` would check each operand again at every level. */
  readonly #fitting = new WeakMap<Node, Map<string, boolean>>();

  print(node: Node, slot: Slot): void {
    const outer = this.#locals;
    if (node.type !== "match_with_lvasgn") this.#declare(node);
    for (const part of this.#layout(node, slot).parts) {
      if (isHole(part)) {
        if (this.#locals === outer) this.#locals = scopeOf(node, part.node, outer);
        this.print(part.node, part.slot);
      } else if (isBreak(part)) {
        this.#depth += part.shift;
        this.#newLine = part.outdent ? this.#depth - 1 : this.#depth;
      } else {
        this.#write(typeof part === "string" ? part : part.text);
      }
    }
    this.#locals = outer;
    if (node.type === "match_with_lvasgn") this.#declare(node);
    if (is(node, "irange", "erange", "iflipflop", "eflipflop") && !node.to && this.text.endsWith(".."))
      this.#inOpenRange = true;
  }

  #declare(node: Node): void {
    for (const name of declaredBy(node)) this.#locals.add(name);
  }

  #write(text: string): void {
    if (text === "") return;
    if (this.#newLine !== null && this.text !== "") {
      this.text += `${this.#inOpenRange ? ";" : ""}\n${INDENT.repeat(Math.max(0, this.#newLine))}`;
    }
    this.text += text;
    this.#newLine = null;
    this.#inOpenRange = false;
  }

  #layout(node: Node, slot: Slot): Layout {
    const at = this.#context(slot);
    const layout = emit(node, at);
    return fits(layout, at) ? layout : enclose(node, at);
  }

  #context(slot: Slot): Context {
    return {
      slot,
      locals: this.#locals,
      editing: false,
      original: null,
      inOriginalSlot: false,
      written: () => null,
      fits: this.#fits,
    };
  }

  readonly #fits = (node: Node, slot: Slot): boolean => {
    const known = this.#fitting.get(node) ?? new Map<string, boolean>();
    const key = `${slot.rank} ${slot.flags}`;
    if (!known.has(key)) {
      const at = this.#context(slot);
      this.#fitting.set(node, known.set(key, fits(emit(node, at), at)));
    }
    return known.get(key)!;
  };
}

/** The local variables that a child can see. A method or a class starts with none, and a block's own stay inside it. */
function scopeOf(parent: Node, child: Node, outer: Set<string>): Set<string> {
  const isNewScope = opensScope(parent);
  if (!isNewScope && !is(parent, "block", "numblock", "itblock")) return outer;
  if (child !== field(parent, "params") && child !== field(parent, "body")) return outer;
  return new Set(isNewScope ? [] : outer);
}

/**
 * Makes code from the tree alone, so comments, layout and the spelling of literals are lost. The code of a parsed tree
 * parses to the same tree. A tree that you built may need parentheses, which are nodes too, and then comes back with
 * those.
 */
export function unparse(node: Node | null): string {
  const printer = new Printer();
  if (node) printer.print(node, BODY);
  return printer.text;
}
