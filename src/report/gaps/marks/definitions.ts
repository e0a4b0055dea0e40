import { nameOf } from "../../../mutations/noise/effects.js";
import type { Node } from "../../../ruby/nodes.js";
import { parse } from "../../../ruby/parse.js";
import { descendants, is } from "../../../ruby/tree.js";
import type { Facts } from "../../document.js";
import { sourceIn } from "../../sources.js";

type Definition = Node<"class" | "module">;

/** The classes and modules in a report's sources. We go by the last part of a name, and so take namesakes for one. */
export class Definitions {
  private readonly byName = new Map<string, Definition[]>();

  constructor(private readonly facts: Pick<Facts, "sources">) {}

  /** Whether the sources have all of the class's superclasses and mixins, and none of them has this method. */
  noAncestorDefines(own: Node<"class">, method: string): boolean {
    const ancestors = new Set(this.named(nameOf(own.name)).flatMap(parentsOf));
    // A set's loop also visits what is added meanwhile.
    for (const ancestor of ancestors) {
      if (is(ancestor, "const") && /^(Object|Enumerable|Comparable)$/.test(ancestor.name)) continue;
      const found = this.isOwn(ancestor) ? this.named(nameOf(ancestor)) : [];
      const defines = (it: Definition): boolean =>
        statementsOf(it).some((node) => [node, ...(is(node, "send") ? node.args : [])].some(isThatMethod));
      const isThatMethod = (node: Node): boolean => is(node, "def") && node.name === method;
      if (found.length === 0 || found.some(defines)) return false;
      for (const parent of found.flatMap(parentsOf)) ancestors.add(parent);
    }
    return true;
  }

  /** A `Base` of the project's is not `ActiveRecord::Base`. */
  private isOwn(constant: Node): boolean {
    if (!is(constant, "const") || this.named(constant.name).length === 0) return false;
    return !constant.scope || is(constant.scope, "cbase") || this.isOwn(constant.scope);
  }

  private named(name: string): Definition[] {
    if (!this.byName.has(name)) {
      const opens = new RegExp(`(class|module)\\s+[\\w:]*\\b${name}\\b`);
      const files = Object.entries(this.facts.sources).filter(([, { text }]) => opens.test(text));
      const roots = files.flatMap(([file]) => parse(sourceIn(this.facts, file)).root ?? []);
      const all = roots.flatMap((root) => [...descendants(root)].filter((node) => is(node, "class", "module")));
      this.byName.set(
        name,
        all.filter((it) => nameOf(it.name) === name),
      );
    }
    return this.byName.get(name)!;
  }
}

function parentsOf(definition: Definition): Node[] {
  const mixins = statementsOf(definition).flatMap((node) =>
    is(node, "send") && /^(include|prepend)$/.test(node.method) ? node.args : [],
  );
  return is(definition, "class") && definition.superclass ? [definition.superclass, ...mixins] : mixins;
}

function statementsOf({ body }: Definition): readonly Node[] {
  return is(body, "begin") ? body.statements : body ? [body] : [];
}
