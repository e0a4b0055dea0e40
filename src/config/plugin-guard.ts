// A plugin's functions are wrapped, so that an error in one names the plugin and the node that it failed on.
import type { Mutator, MutatorSet, Variant } from "../../mutators/mutator.js";
import { UsageError } from "../support/errors.js";
import { SHAPES, type FieldKind, type Node, type NodeType } from "../ruby/nodes.js";
import { field, fieldsOf } from "../ruby/tree.js";
import type { Macro } from "../subjects/subject.js";

export function guardMacro(plugin: string, macro: Macro): Macro {
  return typeof macro === "string" ? macro : (call, scope) => attempt(plugin, call, () => macro(call, scope));
}

export function guardMutators(plugin: string, { operators, mutators }: MutatorSet): MutatorSet {
  const checked = (variant: Variant<string>): Variant<string> => {
    const [operator, replacement, child] = Array.isArray(variant) ? variant : [];
    if (typeof operator !== "string") throw new Error("a mutator must yield [operator, replacement]");
    if (!Object.hasOwn(operators, operator)) throw new Error(`it yields ${operator}, which its \`operators\` lack`);
    if (replacement !== null || !child) checkNode(replacement);
    return variant;
  };
  const guard = (mutator: Mutator<NodeType, string>): Mutator<NodeType, string> => {
    return (node, place) => attempt(plugin, node, () => [...(mutator(node, place) ?? [])].map(checked));
  };
  const entries = Object.entries(mutators as Record<string, Mutator<NodeType, string>>);
  return { operators, mutators: Object.fromEntries(entries.map(([type, mutator]) => [type, guard(mutator)])) };
}

function attempt<T>(plugin: string, node: Node, call: () => T): T {
  try {
    return call();
  } catch (error) {
    const line = node.loc?.expression ? ` at line ${node.loc.expression.line}` : "";
    const cause = error instanceof Error ? error.message : String(error);
    throw new UsageError(`The plugin ${plugin} failed on the ${node.type} node${line}: ${cause}.`);
  }
}

const isText = (value: unknown): boolean => typeof value === "string";

const FITS: Record<FieldKind, (value: unknown) => boolean> = {
  node: checkNode,
  "node?": (value) => value === null || checkNode(value),
  nodes: (value) => Array.isArray(value) && value.every(checkNode),
  name: isText,
  "name?": (value) => value === null || isText(value),
  names: (value) => Array.isArray(value) && value.every(isText),
  text: isText,
  integer: (value) => typeof value === "bigint",
  number: (value) => typeof value === "number",
};

function checkNode(value: unknown): true {
  const node = value as Node | null | undefined;
  if (!node || !Object.hasOwn(SHAPES, node.type)) throw new Error(`it yields ${String(node?.type ?? node)} for a node`);
  for (const [name, kind] of fieldsOf(node.type)) {
    const held = field(node, name);
    const wanted = kind === "integer" ? "a BigInt such as 1n" : `of the kind \`${kind}\``;
    if (held === undefined || !FITS[kind](held))
      throw new Error(`the ${name} of its ${node.type} node must be ${wanted}`);
  }
  return true;
}
