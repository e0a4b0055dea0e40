import { isRaise } from "../../../mutators/send.js";
import type { Node } from "../../ruby/nodes.js";
import { descendants, is } from "../../ruby/tree.js";
import { upFrom, type Finding, type Site } from "./sites.js";
import { isSequence } from "./statements.js";

/** Code that runs only in some cases. */
export interface Branch {
  /** The branch, or the first of its statements. */
  readonly start: Node;
  /** What decides whether it runs: an `if`, a `when`, an `||`, or the guard clause that it follows. */
  readonly control: Site;
  readonly followsGuard: boolean;
}

/** The branches that hold a finding, from the inside out, as far as its method. */
export function branchesOf({ site }: Finding): Branch[] {
  const found: Branch[] = [];
  for (const each of upFrom(site)) {
    const { node, parent } = each;
    if (!parent || is(node, "def", "defs")) break;
    if (is(node, "when", "in_pattern", "resbody")) found.push({ start: node, control: each, followsGuard: false });
    else if (isConditional(node, parent.node)) found.push({ start: node, control: parent, followsGuard: false });
    else if (isSequence(parent.node)) found.push(...guardsBefore(node, parent));
  }
  return found;
}

/** The code of a branch, without the head of its clause. */
export function bodyOf({ start }: Branch): Node | null {
  return is(start, "when", "in_pattern", "resbody") ? start.body : start;
}

function isConditional(node: Node, around: Node): boolean {
  if (is(around, "if")) return node !== around.condition;
  if (is(around, "case", "case_match", "rescue")) return node === around.alternative;
  if (is(around, "and", "or")) return node === around.right;
  if (is(around, "or_asgn", "and_asgn", "optarg", "kwoptarg")) return node === around.value;
  if (is(around, "csend")) return node !== around.receiver;
  return is(around, "block", "numblock", "itblock", "while", "until", "for") && node === around.body;
}

const guards = new WeakMap<Node, Branch[]>();

/** The statements after `return unless valid?` are a branch too. The nearest guard comes first. */
function guardsBefore(node: Node, list: Site): Branch[] {
  const { statements } = list.node as Node<"begin">;
  if (!guards.has(list.node)) {
    const all = statements.flatMap((guard, at) =>
      statements[at + 1] && [...descendants(guard)].some(leaves)
        ? [{ start: statements[at + 1]!, control: { node: guard, parent: list }, followsGuard: true }]
        : [],
    );
    guards.set(list.node, all.reverse());
  }
  const offset = (it: Node): number => it.loc?.expression?.start ?? 0;
  return guards.get(list.node)!.filter(({ start }) => offset(start) <= offset(node));
}

/** Whether the statement is a guard clause, such as `return unless valid?`. */
export function isGuard(node: Node): boolean {
  return is(node, "if") && !node.consequent !== !node.alternative && leaves((node.consequent ?? node.alternative)!);
}

function leaves(node: Node): boolean {
  return is(node, "return", "next", "break") || isRaise(node);
}
