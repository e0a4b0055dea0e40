// A test of the public interface reaches a private method only through its callers.
import type { Node } from "../../../ruby/nodes.js";
import { children, is } from "../../../ruby/tree.js";
import { isDiscarded, type Step } from "../change.js";
import { isLiteral } from "../operands.js";
import { callsIn, type Case } from "./case.js";

/** If a method ends in `self` or `true` and no caller looks at that, it may as well be nil. */
export function resultIsDiscarded(known: Case): string | undefined {
  const { plan, conclusion } = known;
  const { before, after } = plan.path.at(-1)!;
  const isPlain = (node: Node | null): boolean => !node || isLiteral(node) || is(node, "self", "lvar", "ivar");
  const isResult = isDiscarded(plan.path, false) || is(plan.path.at(-2)?.before, "return");
  if (conclusion.is !== "unchecked" || !isPlain(before) || !isPlain(after) || !isResult) return undefined;
  if (conclusion.sightings.some(({ effect }) => effect.on !== "result" && effect.on !== "identity")) return undefined;
  const discards = (path: readonly Node[]): boolean => {
    const top = path.findLastIndex((node) => is(node, "def", "defs"));
    const method = path[top];
    const steps = path.slice(top).map((node): Step => ({ before: node, after: node }));
    return is(method, "def", "defs") && isDiscarded(steps, method.name !== "initialize");
  };
  return callSitesOf(known)?.every(discards)
    ? "The method is private, and none of its callers uses its result."
    : undefined;
}

/** Undefined if a recorded call came from another file. */
function callSitesOf(known: Case): Node[][] | undefined {
  const { name, visibility, file, kind } = known.subject;
  if (kind !== "method" || visibility !== "private") return undefined;
  if (callsIn(known).some(({ callers }) => callers[1]?.[0] !== file.source.path)) return undefined;
  return callsOfPrivate(name, file.root!);
}

/**
 * Each call of a private method in its file, with the nodes around it. Undefined if there may be other callers, as when a
 * symbol names the method.
 */
export function callsOfPrivate(name: string, root: Node): Node[][] | undefined {
  if (name.startsWith("initialize")) return undefined;
  const [sites, names] = [[] as Node[][], [] as Node[]];
  const visit = (node: Node, around: readonly Node[]): void => {
    if (is(node, "send") && /^private(_class_method)?$/.test(node.method) && is(node.args[0], "sym")) return;
    if (is(node, "sym", "str") && node.value === name) names.push(node);
    if (is(node, "send") && /^(__|public_)?send/.test(node.method) && !node.receiver) names.push(node);
    if (is(node, "send") && node.method === name) sites.push([...around, node]);
    for (const child of children(node)) visit(child, [...around, node]);
  };
  visit(root, []);
  return sites.length > 0 && names.length === 0 ? sites : undefined;
}
