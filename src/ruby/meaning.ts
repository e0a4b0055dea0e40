import type { Node } from "./nodes.js";
import { field, fieldsOf, is } from "./tree.js";

const NIL: Node = { type: "nil" };
const NO_PARAMETERS: Node = { type: "args", params: [] };

/** The fields in which an absent child gives the same result as `nil`: `def a; end` is `def a; nil; end`. */
const NIL_BY_DEFAULT = new Set(["body", "consequent", "cleanup", "if alternative", "case alternative"]);

function statementsOf(node: Node): readonly Node[] {
  if (is(node, "begin", "kwbegin")) return node.statements.flatMap(statementsOf);
  if (node.type !== "rescue" || node.clauses.length > 0) return [node];
  return [node.body, node.alternative].flatMap((part) => (part ? statementsOf(part) : []));
}

/** The parts of a literal, with adjacent texts joined and each interpolation wrapped in a node of its own. */
function joined(parts: readonly Node[], into: Node[] = []): Node[] {
  for (const part of parts) {
    const previous = into.at(-1);
    if (part.type === "dstr") joined(part.parts, into);
    else if (part.type !== "str")
      into.push(...(statementsOf(part).length > 0 ? [{ type: "array", elements: [part] } as const] : []));
    else if (previous?.type === "str") into[into.length - 1] = { type: "str", value: previous.value + part.value };
    else if (part.value !== "") into.push(part);
  }
  return into;
}

function text(node: Node<"dstr" | "dsym">): Node {
  const parts = joined(node.parts);
  if (parts.some((part) => part.type !== "str")) return { type: node.type, parts };
  return { type: node.type === "dstr" ? "str" : "sym", value: (parts[0] as Node<"str"> | undefined)?.value ?? "" };
}

/** Some code can be written in several ways. This gives the form that we compare, and leaves the children alone. */
function plain(node: Node): Node {
  switch (node.type) {
    case "begin":
    case "kwbegin":
    case "rescue": {
      const statements = statementsOf(node);
      if (statements[0] === node) return node;
      return statements.length > 1 ? { type: "begin", statements } : plain(statements[0] ?? NIL);
    }
    case "dstr":
    case "dsym":
      return text(node);
    case "xstr":
    case "regexp":
      return { ...node, parts: joined(node.parts) };
    case "regopt":
      return { type: "regopt", flags: node.flags.toSorted() };
    case "numblock":
    case "itblock":
      return { type: "block", call: node.call, params: NO_PARAMETERS, body: node.body };
    case "match_with_lvasgn":
      return { type: "send", receiver: node.regexp, method: "=~", args: [node.value] };
    case "resbody":
      return is(node.exceptions, "array") && node.exceptions.elements.length === 0
        ? { ...node, exceptions: null }
        : node;
    case "empty_else":
      return NIL;
    default:
      return node;
  }
}

function sameList(left: readonly Node[], right: readonly Node[]): boolean {
  if (left.length !== right.length) {
    const counts = (node: Node): boolean => node.type !== "kwargs" || node.elements.length > 0;
    [left, right] = [left.filter(counts), right.filter(counts)];
  }
  return left.length === right.length && left.every((node, index) => sameMeaning(node, right[index]!));
}

/**
 * Whether two trees are the same but for how they are written: parentheses, `begin … end` around statements, an empty
 * body or `nil`, where a string is cut into parts, and whether a block still uses `_1`.
 */
export function sameMeaning(a: Node | null, b: Node | null): boolean {
  if (a === b) return true;
  const [left, right] = [plain(a ?? NIL), plain(b ?? NIL)];
  if (left.type !== right.type) return false;
  for (const [name, kind] of fieldsOf(left.type)) {
    const [ours, theirs] = [field(left, name), field(right, name)];
    if (Object.is(ours, theirs)) continue;
    if (kind === "nodes") {
      if (!sameList(ours as Node[], theirs as Node[])) return false;
    } else if (kind === "node" || kind === "node?") {
      const comparable = (ours && theirs) || NIL_BY_DEFAULT.has(name) || NIL_BY_DEFAULT.has(`${left.type} ${name}`);
      if (!comparable || !sameMeaning(ours as Node | null, theirs as Node | null)) return false;
    } else if (kind !== "names" || String(ours) !== String(theirs)) {
      return false;
    }
  }
  return true;
}
