import type { Node } from "../ruby/nodes.js";
import { children, descendants, is } from "../ruby/tree.js";

/** A method, a class or a block. Only a block has a parent, whose local variables it can see. */
export interface Scope {
  readonly parent: Scope | null;
  readonly depth: number;
}

/** One appearance of a local variable's name. */
export interface Mention {
  readonly name: string;
  readonly kind: "read" | "write" | "parameter";
  readonly scope: Scope;
  /** The node that reads or writes it. Null for a parameter. */
  readonly node: Node | null;
}

/** Where a node stands: its scope, and the range of the mentions inside it. */
export interface Extent {
  readonly scope: Scope;
  readonly from: number;
  readonly to: number;
}

/**
 * Maps each read or write of a local variable to the number of blocks around its declaration, or null if it has none.
 */
export type Bindings = Map<Node, number | null>;

/** For each scope, the names that it declares, each with the index of the mention that does so. */
export type Declarations = Map<Scope, Map<string, number>>;

/** The local variables that a node declares, if they do not exist yet. */
function namesOf(node: Node): string[] {
  if (is(node, "lvasgn", "match_var")) return [node.name];
  if (!is(node, "match_with_lvasgn")) return [];
  const text = [...descendants(node.regexp)].map((part) => (is(part, "str") ? part.value : "")).join("");
  return [...text.matchAll(/\(\?[<']([\p{L}\p{N}_]+)[>']/gu)].map(([, name]) => name!);
}

/** The mentions of locals in a tree, in source order. This also fills `extents` with each node of the tree. */
export function mentionsIn(root: Node, around: Scope = newScope(null), extents?: Map<Node, Extent>): Mention[] {
  const mentions: Mention[] = [];
  const visit = (node: Node, scope: Scope): void => {
    const from = mentions.length;
    if (node.type === "lvar") mentions.push({ name: node.name, kind: "read", scope, node });
    else if (isParameter(node) && node.name) mentions.push({ name: node.name, kind: "parameter", scope, node: null });
    else {
      // A regexp can declare several names. Its node stands for the last.
      const names = namesOf(node);
      for (const name of names)
        mentions.push({ name, kind: "write", scope, node: name === names.at(-1) ? node : null });
    }
    const inner = scopeInside(node, scope);
    if (node.type === "itblock") mentions.push({ name: "it", kind: "parameter", scope: inner, node: null });
    for (const child of inSourceOrder(node)) visit(child, inner === scope || isOutside(child, node) ? scope : inner);
    extents?.set(node, { scope, from, to: mentions.length });
  };
  visit(root, around);
  return mentions;
}

/**
 * Resolves mentions as Ruby's parser does: a name exists from where it is first written. `isKnown` tells which names a
 * scope has declared before the first of these mentions.
 */
export function resolve(
  mentions: readonly Mention[],
  isKnown: (scope: Scope, name: string) => boolean = () => false,
): { bindings: Bindings; declarations: Declarations } {
  const bindings: Bindings = new Map();
  const declarations: Declarations = new Map();
  for (const [index, { name, kind, scope, node }] of mentions.entries()) {
    let owner = kind === "parameter" ? null : scope;
    while (owner && !declarations.get(owner)?.has(name) && !isKnown(owner, name)) owner = owner.parent;
    if (!owner && kind !== "read") {
      owner = scope;
      const own = declarations.get(scope) ?? new Map<string, number>();
      declarations.set(scope, own.set(name, own.get(name) ?? index));
    }
    if (node) bindings.set(node, kind === "read" && isImplicit(name) ? 0 : (owner?.depth ?? null));
  }
  return { bindings, declarations };
}

/** The locals that a tree reads and does not declare. */
export function freeLocals(bindings: Bindings): Set<string> {
  const names = new Set<string>();
  for (const [node, depth] of bindings) if (depth === null && node.type === "lvar") names.add(node.name);
  return names;
}

function isImplicit(name: string): boolean {
  return /^_[1-9]$/.test(name);
}

function isParameter(node: Node): node is Node & { name: string | null } {
  return is(node, "arg", "optarg", "restarg", "kwarg", "kwoptarg", "kwrestarg", "blockarg", "shadowarg");
}

function newScope(parent: Scope | null): Scope {
  return { parent, depth: parent ? parent.depth + 1 : 0 };
}

function scopeInside(node: Node, scope: Scope): Scope {
  if (is(node, "def", "defs", "class", "module", "sclass")) return newScope(null);
  return is(node, "block", "numblock", "itblock") ? newScope(scope) : scope;
}

function isOutside(child: Node, scope: Node): boolean {
  return !("body" in scope && child === scope.body) && !("params" in scope && child === scope.params);
}

/** The children in source order. In `a if b` the body comes before the condition, and `unless` swaps its branches. */
function inSourceOrder(node: Node): Node[] {
  const parts = children(node);
  if (!is(node, "if", "while", "until", "while_post", "until_post")) return parts;
  const { keyword, expression } = node.loc ?? {};
  if (keyword && keyword.start > expression!.start) return [...parts.slice(1), parts[0]!];
  const unless = is(node, "if") && keyword && keyword.end - keyword.start === "unless".length;
  return unless ? [parts[0]!, ...parts.slice(1).reverse()] : parts;
}
