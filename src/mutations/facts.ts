import { bare, outside, type Place } from "../../mutators/place.js";
import type { Node } from "../ruby/nodes.js";
import { is, sameTree } from "../ruby/tree.js";

/** Constants that every supported Ruby has, but that older code checks with `defined?`. */
const ALWAYS_DEFINED = new Set(["Encoding", "Enumerator", "BasicObject", "Fiber", "RUBY_ENGINE", "RUBY_VERSION"]);

/** For each class, the conversion methods that return the receiver unchanged, such as `:a.to_sym`. */
const OWN_CONVERSIONS = new Map([
  ["String", ["to_str"]],
  ["Symbol", ["to_sym"]],
  ["Integer", ["to_i", "to_int"]],
  ["Float", ["to_f"]],
]);

/**
 * Whether a condition makes `after` behave the same as the node. It may be always true, like `defined?(Encoding)`,
 * guard a conversion that is safe anyway, or show that a variable is nil.
 */
export function isImpliedByCondition(place: Place, after: Node | null): boolean {
  const { node, parent, field } = place;
  if (is(node, "if")) return after !== null && after === branchThatAlwaysFits(node, place);
  if (field === "condition" && is(parent?.node, "if") && is(after, "true", "false")) {
    const forced = after.type === "true" ? parent.node.consequent : parent.node.alternative;
    return forced !== null && forced === branchThatAlwaysFits(parent.node, parent);
  }
  return is(after, "nil") && isKnownNil(place);
}

function branchThatAlwaysFits({ condition, consequent, alternative }: Node<"if">, { use }: Place): Node | null {
  const test = bare(condition);
  if (is(test, "defined?")) return isAlwaysDefined(bare(test.value)) ? consequent : null;
  // `name = name.to_sym unless name.is_a?(Symbol)`, `name.is_a?(Symbol) ? name : name.to_sym`
  const [local, conversions] = classTest(test) ?? [];
  if (!local) return null;
  const converts = (node: Node | null): boolean =>
    is(node, "send") && node.args.length === 0 && conversions!.includes(node.method) && sameTree(node.receiver, local);
  const assigns = is(alternative, "lvasgn") && alternative.name === local.name && converts(alternative.value);
  const fits = consequent ? sameTree(consequent, local) && converts(alternative) : assigns && use === "none";
  return fits ? alternative : null;
}

function isAlwaysDefined(node: Node): boolean {
  return is(node, "const") && (!node.scope || is(node.scope, "cbase")) && ALWAYS_DEFINED.has(node.name);
}

function classTest(test: Node): [local: Node<"lvar">, conversions: readonly string[]] | null {
  if (!is(test, "send") || !["is_a?", "kind_of?", "instance_of?", "==="].includes(test.method)) return null;
  const [local, type] = test.method === "===" ? [test.args[0], test.receiver] : [test.receiver, test.args[0]];
  const conversions = is(type, "const") && OWN_CONVERSIONS.get(type.name);
  return is(local, "lvar") && conversions ? [local, conversions] : null;
}

/** `return value if value.nil?` */
function isKnownNil(place: Place): boolean {
  const own = outside(place);
  const branch = is(own.parent?.node, "return", "next", "break") ? own.parent : own;
  const around = branch.parent?.node;
  if (!is(place.node, "lvar", "ivar") || branch.field !== "consequent" || !is(around, "if")) return false;
  const test = bare(around.condition);
  return is(test, "send") && test.method === "nil?" && sameTree(test.receiver, place.node);
}
