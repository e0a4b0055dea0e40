import type { Node } from "../ruby/nodes.js";
import { is } from "../ruby/tree.js";
import type { Visibility } from "./subject.js";

/** A class or module, or its singleton class. */
export interface Owner {
  readonly scope: string;
  readonly singleton: boolean;
}

/** What Ruby knows at a point of a file, outside any method. */
export interface Place {
  /** As `Module.nesting`: innermost first. */
  readonly nesting: readonly string[];
  /** Where `def` puts a method. */
  readonly owner: Owner;
  /** What a bare `private` or `module_function` has set for the rest of the body. */
  section: Visibility | "module_function";
  /** The constant being assigned. In `Foo = Class.new { … }` it gives the new class its name. */
  readonly naming?: string;
}

export function topLevel(): Place {
  return { nesting: [], owner: { scope: "Object", singleton: false }, section: "private" };
}

export function bodyOf(owner: Owner, nesting: readonly string[]): Place {
  return { nesting, owner, section: "public" };
}

export function inside(scope: string | undefined, name: string): string {
  return scope === undefined || scope === "Object" ? name : `${scope}::${name}`;
}

/** The full name of the constant that a bare name refers to from within a nesting. */
export type Lookup = (name: string, nesting: readonly string[], guess: "inner" | "outer") => string;

/** The full name of the class or module that a node stands for, if the source tells. */
export function scopeOf(node: Node, place: Place, lookup: Lookup, guess: "inner" | "outer" = "outer"): string | null {
  if (is(node, "cbase")) return "Object";
  if (is(node, "self")) return place.owner.scope;
  if (is(node, "begin") && node.statements.length === 1) return scopeOf(node.statements[0]!, place, lookup, guess);
  if (!is(node, "const")) return null;
  if (!node.scope) return lookup(node.name, place.nesting, guess);
  const outer = scopeOf(node.scope, place, lookup, guess);
  return outer === null ? null : inside(outer, node.name);
}

/** The full name that `class Foo::Bar` or `Foo::BAR = 1` defines. */
export function definedName(node: Node<"const" | "casgn">, place: Place, lookup: Lookup): string {
  return inside(definingScopeOf(node, place, lookup), node.name);
}

/** The scope in which a class or constant is defined: `Foo` for `class Foo::Bar`. */
export function definingScopeOf(node: Node<"const" | "casgn">, place: Place, lookup: Lookup): string {
  return (node.scope && scopeOf(node.scope, place, lookup, "inner")) ?? place.nesting[0] ?? "Object";
}

/** The class or module that a call's receiver refers to. If the source does not tell, we assume the enclosing scope. */
export function ownerOf(receiver: Node | null, place: Place, lookup: Lookup): Owner {
  if (!receiver || is(receiver, "self")) return place.owner;
  if (is(receiver, "send") && receiver.method === "singleton_class") {
    return singletonOf(ownerOf(receiver.receiver, place, lookup));
  }
  return { scope: scopeOf(receiver, place, lookup) ?? place.naming ?? place.owner.scope, singleton: false };
}

export function singletonOf({ scope }: Owner): Owner {
  return { scope, singleton: true };
}
