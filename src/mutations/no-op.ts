// These rules were drawn from the model-labelled alive mutations in bench/mutations/labels.tsv. There, a `gap` can be
// killed by a test of the public interface, and an `odd` one only with input that the gem is unlikely to get. No such
// test can kill an `unkillable` one, nor a `removed` one, which a rule now leaves out or ignores.
import { isBinary } from "../../mutators/binary.js";
import { isComparison } from "../../mutators/comparison.js";
import { isNoOp as isNoOpJump } from "../../mutators/jump.js";
import { bare, outside, type Place } from "../../mutators/place.js";
import { isUnary } from "../../mutators/unary.js";
import type { Node, NodeType } from "../ruby/nodes.js";
import { children, descendants, is, sameTree } from "../ruby/tree.js";
import { isSameToCore } from "./core.js";
import { isImpliedByCondition } from "./facts.js";
import { isNeverRead } from "./uses.js";

const TRUTHY: NodeType[] = [
  "true",
  "self",
  "int",
  "float",
  "rational",
  "complex",
  "str",
  "dstr",
  "sym",
  "dsym",
  "array",
  "hash",
  "regexp",
  "irange",
  "erange",
];
const PURE = new Set<NodeType>([
  ...TRUTHY,
  ...([
    "nil",
    "false",
    "lvar",
    "ivar",
    "gvar",
    "cvar",
    "nth_ref",
    "back_ref",
    "const",
    "cbase",
    "regopt",
    "pair",
  ] as const),
  ...(["begin", "kwbegin", "and", "or", "if", "case", "when", "__FILE__", "__LINE__", "__ENCODING__"] as const),
]);

/** Methods that give a string, whatever they are called on. */
const TEXTUAL = new Set(["to_s", "inspect", "join", "strftime"]);

type Rule = (place: Place, after: Node | null) => boolean;

const RULES: readonly Rule[] = [
  isSame,
  isUnused,
  testsTheSame,
  printsTheSame,
  isFrozenAlready,
  removesNothing,
  isFilledIn,
  isSameToCore,
  isImpliedByCondition,
];

/** Whether, by Ruby's rules, replacing the node at this place with `after` cannot change what the code does. */
export function isNoOp(place: Place, after: Node | null): boolean {
  return RULES.some((rule) => rule(place, after));
}

function isSame({ node }: Place, after: Node | null): boolean {
  return after !== null && sameTree(bare(node), bare(after));
}

/**
 * Whether the node has no side effects. We assume that operators have none, except for `<<`, `>>`, `=~`, `!~` and
 * `===`.
 */
function isPure(node: Node | null, place: Place): boolean {
  if (!node) return true;
  const operator = is(node, "send") && (isBinary(node.method) || isComparison(node.method) || isUnary(node.method));
  const pure = operator
    ? !/<<|>>|.~|===/.test(node.method)
    : PURE.has(node.type) || (is(node, "lvasgn") && isNeverRead(node.name, place));
  return pure && children(node).every((child) => isPure(child, place));
}

function isUnused(place: Place, after: Node | null): boolean {
  const isUnusedAndPure = (above: Place): boolean =>
    above.use === "none" && above.role === "expression" && !is(above.node, "when") && isPure(above.node, place);
  // Every part of a pure node is pure, so an impure node lets us skip the search through its parents.
  if (!isPure(place.node, place) || !isPure(after, place)) return false;
  let above: Place | null = place;
  while (above && !isUnusedAndPure(above))
    above = PURE.has(above.node.type) || is(above.node, "send", "lvasgn") ? above.parent : null;
  return above !== null;
}

function truthOf(node: Node | null): boolean | undefined {
  if (!node || is(bare(node), "nil", "false")) return false;
  return TRUTHY.includes(bare(node).type) || undefined;
}

function testsTheSame(place: Place, after: Node | null): boolean {
  const { node, use, field } = place;
  if (use !== "truth" || (after === null && field === "statements")) return false;
  return truthOf(node) !== undefined && truthOf(node) === truthOf(after) && isPure(node, place);
}

/** `"#{value.to_s}"` is `"#{value}"`, and `"#{nil}"` is `""`. */
function printsTheSame({ node, use }: Place, after: Node | null): boolean {
  if (is(node, "send") && node.method === "to_s" && node.args.length === 0 && after === node.receiver) {
    return use === "text" || is(after, "str", "dstr") || (is(after, "send") && TEXTUAL.has(after.method));
  }
  const blank = (each: Node | null): boolean => is(each, "nil") || (is(each, "str") && each.value === "");
  return use === "text" && blank(node) && blank(after);
}

function isFrozenAlready({ node, setting }: Place, after: Node | null): boolean {
  if (!is(node, "send") || node.method !== "freeze" || !after || after !== node.receiver) return false;
  const literal = bare(after);
  if (is(literal, "sym", "dsym", "int", "float", "regexp", "irange", "erange")) return true;
  const plain = is(literal, "str") || (is(literal, "dstr") && literal.parts.every((part) => is(part, "str")));
  return plain && setting.frozenStrings;
}

function removesNothing(place: Place, after: Node | null): boolean {
  const { node, parent, index } = place;
  if (is(node, "return", "next") && (after === null || is(after, "nil")) && isNoOpJump(node, place)) {
    return place.use === "none" || (node.args.length === 0 && place.field !== "statements");
  }
  if (after !== null || !is(parent?.node, "begin", "kwbegin")) return false;
  const { statements } = parent.node;
  if (index === statements.length - 1 && gives(statements[index - 1]!, node)) return true;
  return startsAsNil(place, statements);
}

/**
 * `a, b = 1, nil` is `a, b = [1]`, as missing values are nil. The same holds if the array is in a branch of an `if`.
 */
function isFilledIn({ node, parent, index }: Place, after: Node | null): boolean {
  if (after || !is(node, "nil") || !is(parent?.node, "array")) return false;
  if (!parent.node.elements.slice(index).every((element) => is(element, "nil"))) return false;
  let value = outside(parent);
  while (is(value.parent?.node, "if") && value.field !== "condition") value = outside(value.parent);
  const { node: assignment, use } = value.parent ?? {};
  if (!is(assignment, "masgn") || use !== "none") return false;
  return !children(assignment.targets).some((target) => is(target, "splat"));
}

/** `list = build; list` and `list << item; list` have the value of their first statement. */
function gives(statement: Node, variable: Node): boolean {
  if (!is(variable, "lvar", "ivar")) return false;
  const target = is(statement, "op_asgn", "or_asgn", "and_asgn") ? statement.target : statement;
  if (is(target, "lvasgn", "ivasgn")) return target.name === variable.name;
  const call = is(statement, "block", "numblock", "itblock") ? statement.call : statement;
  return (
    is(call, "send") &&
    /^(<<|each|push|concat|freeze|merge!|update)$/.test(call.method) &&
    sameTree(call.receiver, variable)
  );
}

/** `x = nil` does nothing for a new local variable, and neither does `@x = nil` in `initialize`: both start as nil. */
function startsAsNil(place: Place, statements: readonly Node[]): boolean {
  const { node } = place;
  const method = outside(place.parent!).parent?.node;
  if (!is(node, "lvasgn", "ivasgn") || !is(node.value, "nil") || place.use !== "none" || !is(method, "def", "defs"))
    return false;
  if (is(node, "ivasgn") && method.name !== "initialize") return false;
  const sets = (each: Node): boolean =>
    ("name" in each && each.name === node.name) || (is(node, "ivasgn") && is(each, "super", "zsuper"));
  return ![method.params, ...statements.slice(0, place.index)].some((before) => [...descendants(before)].some(sets));
}
