import type { Node } from "../nodes.js";
import { children, field, is } from "../tree.js";

const DECLARING = new Set("lvasgn arg optarg restarg kwarg kwoptarg kwrestarg blockarg shadowarg match_var".split(" "));

/** Whether the node is a method, a class or a module, whose body cannot see the local variables around it. */
export function opensScope(node: Node): boolean {
  return is(node, "def", "defs", "class", "module", "sclass");
}

/** The local variables that the node itself declares. */
export function declaredBy(node: Node): string[] {
  if (DECLARING.has(node.type)) return field(node, "name") ? [field(node, "name") as string] : [];
  if (node.type !== "match_with_lvasgn" || node.regexp.type !== "regexp") return [];
  const source = node.regexp.parts.map((part) => (part.type === "str" ? part.value : "")).join("");
  return [...source.matchAll(/\(\?[<']([^\s>'=!]+)[>']/g)].map((group) => group[1]!);
}

/** The node and those below it that share its locals. */
export function* withinScope(root: Node): Generator<Node> {
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    yield node;
    if (node === root || !opensScope(node)) for (const child of children(node)) waiting.push(child);
  }
}

/** In `a = 1 if a`, the body declares a variable that the condition reads. That works only in the modifier form. */
export function readsFromBody(condition: Node, body: Node | null, locals: ReadonlySet<string>): boolean {
  const nodes = [...withinScope(condition)];
  const unknown = nodes.flatMap((node) => (node.type === "lvar" && !locals.has(node.name) ? node.name : []));
  if (!body || unknown.length === 0) return false;
  const declared = [...withinScope(body)].flatMap(declaredBy);
  const own = nodes.flatMap(declaredBy);
  return unknown.some((name) => declared.includes(name) && !own.includes(name));
}

/**
 * In `if (a = b) then a end`, the condition declares a variable that the body reads. The modifier form would break
 * that.
 */
export function readsFromCondition(condition: Node, body: Node | null): boolean {
  const declared = [...withinScope(condition)].flatMap(declaredBy);
  if (!body || declared.length === 0) return false;
  return [...withinScope(body)].some((node) => is(node, "lvar", "lvasgn") && declared.includes(node.name));
}
