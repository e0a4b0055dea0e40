import { SHAPES, type FieldKind, type Node, type NodeType } from "./nodes.js";

type Fields = readonly (readonly [name: string, kind: FieldKind])[];

const FIELDS = new Map(Object.entries(SHAPES).map(([type, shape]) => [type, Object.entries(shape) as Fields]));

/** The names and kinds of a node type's children, in order. */
export function fieldsOf(type: NodeType): Fields {
  return FIELDS.get(type)!;
}

export function field(node: Node, name: string): unknown {
  return (node as unknown as Record<string, unknown>)[name];
}

export function is<T extends NodeType>(node: Node | null | undefined, ...types: T[]): node is Node<T> {
  return node != null && (types as NodeType[]).includes(node.type);
}

/** Gives the child nodes, in the order of the s-expression. */
export function children(node: Node): Node[] {
  const found: Node[] = [];
  for (const [name, kind] of fieldsOf(node.type)) {
    const value = field(node, name);
    if (kind === "nodes") for (const child of value as Node[]) found.push(child);
    else if (value && (kind === "node" || kind === "node?")) found.push(value as Node);
  }
  return found;
}

/** Gives the node and all below it, each parent ahead of its children. */
export function* descendants(root: Node): Generator<Node> {
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    yield node;
    for (const child of children(node).reverse()) waiting.push(child);
  }
}

/** Whether two trees are the same, wherever and however they were written. */
export function sameTree(left: Node | null, right: Node | null): boolean {
  if (left === right) return true;
  if (!left || !right || left.type !== right.type) return false;
  return fieldsOf(left.type).every(([name, kind]) => sameField(kind, field(left, name), field(right, name)));
}

function sameField(kind: FieldKind, left: unknown, right: unknown): boolean {
  if (kind === "node" || kind === "node?") return sameTree(left as Node | null, right as Node | null);
  if (kind !== "nodes" && kind !== "names") return Object.is(left, right);
  const [these, those] = [left as unknown[], right as unknown[]];
  const item = kind === "nodes" ? "node" : "name";
  return these.length === those.length && these.every((value, index) => sameField(item, value, those[index]));
}
