import { nameOf } from "../../../mutations/noise/effects.js";
import type { Node } from "../../../ruby/nodes.js";
import { children, descendants, is, sameTree } from "../../../ruby/tree.js";
import { methodAround, nodesAround, type Finding } from "../sites.js";
import { isSequence } from "../statements.js";

/** `parts.compact.join` needs no `compact`, and an array that is only appended to and joined may start as `[nil]`. */
export function joinsNil(finding: Finding): string | undefined {
  return dropsCompact(finding) || startsWithNil(finding)
    ? "`join` with no separator makes nothing of a nil."
    : undefined;
}

function dropsCompact({ mutation: { operator }, site: { node, parent } }: Finding): boolean {
  return operator === "send/link" && nameOf(node) === "compact" && isPlainJoin(parent?.node);
}

function startsWithNil({ mutation: { operator }, site }: Finding): boolean {
  const [assignment, method] = [site.parent?.node, methodAround(site)?.node];
  if (operator !== "array/fill" || !is(assignment, "lvasgn") || !method) return false;
  const isRead = (node: Node | null): boolean => is(node, "lvar") && node.name === assignment.name;
  const nodes = [...descendants(method)];
  const uses = nodes.filter((node) => children(node).some(isRead));
  // `<<` gives the array, so its value must go nowhere. We ask that the method ends in the `join`.
  const appends = (node: Node): boolean =>
    is(node, "send") && /^(<<|push)$/.test(node.method) && isRead(node.receiver) && !node.args.some(isRead);
  const { body } = method as Node<"def">;
  const last = isSequence(body ?? undefined) ? children(body!).at(-1) : undefined;
  const takesValue = (node: Node): boolean => !isSequence(node) && !is(node, "if", "block", "when", "case");
  if (nodes.some((node) => takesValue(node) && children(node).some(appends))) return false;
  return uses.includes(last!) && uses.every((node) => appends(node) || isPlainJoin(node));
}

function isPlainJoin(node: Node | undefined): boolean {
  return is(node, "send") && node.method === "join" && node.args.length === 0;
}

/** In `initialize`, `@name = options[:name] if options.key?(:name)` leaves nil with or without its condition. */
export function readsMissingKey({ mutation: { operator }, site }: Finding): string | undefined {
  const [choice, method] = [nodesAround(site).find((node) => is(node, "if")), methodAround(site)?.node];
  if (!/^if\/(true|promote)$/.test(operator) || !is(method, "def") || method.name !== "initialize") return undefined;
  if (!choice || choice.alternative) return undefined;
  const { condition, consequent } = choice;
  if (!is(condition, "send") || !/^(has_)?key\?$/.test(condition.method) || !is(consequent, "ivasgn")) return undefined;
  if (!sameTree(consequent.value, { type: "index", receiver: condition.receiver!, args: condition.args })) return;
  const start = (node: Node): number => node.loc?.expression?.start ?? Infinity;
  const maySet = (node: Node): boolean =>
    (is(node, "ivasgn") && node.name === consequent.name) ||
    is(node, "super", "zsuper") ||
    (is(node, "send") && !node.receiver);
  if ([...descendants(method)].some((node) => start(node) < start(choice) && maySet(node))) return undefined;
  const asksIfSet = (node: Node): boolean => is(node, "defined?") || nameOf(node) === "instance_variable_defined?";
  const names = (node: Node): boolean =>
    [...descendants(node)].some(
      (it) => nameOf(it) === consequent.name || (is(it, "sym") && it.value === consequent.name),
    );
  if ([...descendants(nodesAround(site).at(-2)!)].some((node) => asksIfSet(node) && names(node))) return undefined;
  return `Without the key, \`${consequent.name}\` is nil either way.`;
}
