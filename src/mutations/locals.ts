import type { Node } from "../ruby/nodes.js";
import { children, descendants, is } from "../ruby/tree.js";

/**
 * Maps each read or write of a local variable to the number of blocks around its declaration, or null if it has none.
 */
export type Bindings = Map<Node, number | null>;

/** The local variables that a node declares, if they do not exist yet. */
function namesOf(node: Node): string[] {
  if (is(node, "lvasgn", "match_var")) return [node.name];
  if (!is(node, "match_with_lvasgn")) return [];
  const text = [...descendants(node.regexp)].map((part) => (is(part, "str") ? part.value : "")).join("");
  return [...text.matchAll(/\(\?[<']([\p{L}\p{N}_]+)[>']/gu)].map(([, name]) => name!);
}

export function mayDeclare(root: Node): boolean {
  for (const node of descendants(root)) if (namesOf(node).length > 0) return true;
  return false;
}

/** Resolves the locals of a tree as Ruby's parser does: a name exists from where it is first written. */
export function bindingsIn(root: Node): Bindings {
  const bindings: Bindings = new Map();
  const visit = (node: Node, scopes: Set<string>[]): void => {
    const depthOf = (name: string): number => scopes.findLastIndex((scope) => scope.has(name));
    if (is(node, "lvar"))
      bindings.set(node, isImplicit(node.name) ? 0 : depthOf(node.name) < 0 ? null : depthOf(node.name));
    else if (isParameter(node) && node.name) scopes.at(-1)!.add(node.name);
    else {
      for (const name of namesOf(node)) {
        if (depthOf(name) < 0) scopes.at(-1)!.add(name);
        bindings.set(node, depthOf(name));
      }
    }
    const inner = scopesInside(node, scopes);
    for (const child of inSourceOrder(node)) visit(child, isOutside(child, node) ? scopes : inner);
  };
  visit(root, [new Set()]);
  return bindings;
}

/** The locals that a tree reads and does not declare. */
export function freeLocals(bindings: Bindings): Set<string> {
  return new Set([...bindings].flatMap(([node, depth]) => (depth === null && is(node, "lvar") ? [node.name] : [])));
}

function isImplicit(name: string): boolean {
  return /^_[1-9]$/.test(name);
}

function isParameter(node: Node): node is Node & { name: string | null } {
  return is(node, "arg", "optarg", "restarg", "kwarg", "kwoptarg", "kwrestarg", "blockarg", "shadowarg");
}

function scopesInside(node: Node, scopes: Set<string>[]): Set<string>[] {
  if (is(node, "def", "defs", "class", "module", "sclass")) return [new Set()];
  return is(node, "block", "numblock", "itblock") ? [...scopes, new Set(is(node, "itblock") ? ["it"] : [])] : scopes;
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
