import type { Node } from "../ruby/nodes.js";
import { freeLocals, mentionsIn, resolve } from "./locals.js";
import type { Bindings, Declarations, Extent, Mention, Scope } from "./locals.js";

/** A variable is `moved` if it now belongs to another scope, and `lost` if it is read but no longer assigned. */
export type Effect = "none" | "moved" | "lost";

/**
 * The local variables of one subject. A long method has thousands of changes, so we resolve its variables once. For a
 * change, we then resolve only the new code and the later mentions of the names that it can affect.
 */
export class SubjectLocals {
  private readonly extents = new Map<Node, Extent>();
  private readonly mentions: readonly Mention[];
  private readonly bindings: Bindings;
  private readonly declarations: Declarations;
  private readonly free: ReadonlySet<string>;
  /** The indexes of each name's mentions. */
  private readonly byName = new Map<string, number[]>();
  /** For each scope, the index after the last mention in it or in its blocks. */
  private readonly ends = new Map<Scope, number>();
  /** For each node that was replaced, the names that it declares in its scope. Null if it assigns no variable. */
  private readonly declared = new Map<Node, string[] | null>();

  constructor(root: Node) {
    this.mentions = mentionsIn(root, undefined, this.extents);
    ({ bindings: this.bindings, declarations: this.declarations } = resolve(this.mentions));
    this.free = freeLocals(this.bindings);
    for (const [index, { name, scope }] of this.mentions.entries()) {
      if (!this.byName.has(name)) this.byName.set(name, []);
      this.byName.get(name)!.push(index);
      for (let around: Scope | null = scope; around; around = around.parent) this.ends.set(around, index + 1);
    }
  }

  /** What happens to the variables if `replacement` takes the place of `node`, or with null if that is removed. */
  effectOf(node: Node, replacement: Node | null): Effect {
    const declared = this.declaredBy(node);
    if (!declared) return "none";
    const { scope, from, to } = this.extents.get(node)!;
    const isKnown = (owner: Scope, name: string): boolean => (this.declarations.get(owner)?.get(name) ?? from) < from;
    const inside = replacement ? mentionsIn(replacement, scope) : [];
    const now = [...(resolve(inside, isKnown).declarations.get(scope)?.keys() ?? [])];
    const later = difference(declared, now)
      .flatMap((name) => this.byName.get(name)?.filter((index) => index >= to && index < this.ends.get(scope)!) ?? [])
      .map((index) => this.mentions[index]!);

    let effect: Effect = "none";
    for (const [each, depth] of resolve([...inside, ...later], isKnown).bindings) {
      if (this.bindings.get(each) === depth) continue;
      if (depth === null && !this.free.has((each as Node<"lvar">).name)) return "lost";
      if (this.bindings.has(each)) effect = "moved";
    }
    return effect;
  }

  private declaredBy(node: Node): string[] | null {
    if (!this.declared.has(node)) {
      const { scope, from, to } = this.extents.get(node)!;
      const inside = this.mentions.slice(from, to);
      const own = this.declarations.get(scope);
      const names = inside.filter(({ name }, index) => own?.get(name) === from + index).map(({ name }) => name);
      this.declared.set(node, inside.some(({ kind }) => kind === "write") ? names : null);
    }
    return this.declared.get(node)!;
  }
}

/** The names that are in only one of the two lists. */
function difference(these: readonly string[], those: readonly string[]): string[] {
  const names = new Set(these);
  for (const name of those) if (!names.delete(name)) names.add(name);
  return [...names];
}
