// Pairs of calls for which Ruby's core gives the same.
import { outside, type Place } from "../../../mutators/place.js";
import type { Node } from "../../ruby/nodes.js";
import { children, is, sameTree } from "../../ruby/tree.js";

/** The call that takes the node as its receiver, unless that call has a block. */
function callOn(place: Place): Node<"send"> | null {
  const { parent, field } = outside(place);
  return field === "receiver" && is(parent?.node, "send") && parent.role !== "call" ? parent.node : null;
}

function renames(node: Node, after: Node | null, pairs: RegExp): node is Node<"send"> {
  if (!is(node, "send") || !is(after, "send") || after.receiver !== node.receiver) return false;
  return pairs.test(`${node.method} ${after.method}`);
}

/** In `if text.index("=")`, `rindex` finds something in the same cases. */
export function onlyAsksIfFound(place: Place, after: Node | null): boolean {
  const { node, use } = place;
  if (!renames(node, after, /^(index rindex|rindex index)$/) || node.args.length !== 1) return false;
  // A regexp would leave another match in `$~`, and a constant or a variable may hold one.
  return is(node.args[0], "str", "dstr", "sym", "int") && (use === "truth" || callOn(place)?.method === "nil?");
}

/** `list.dup.sort` needs no copy. */
export function copiesForNothing(place: Place, after: Node | null): boolean {
  const { node } = place;
  if (!is(node, "send") || node.method !== "dup" || !after || after !== node.receiver) return false;
  const call = callOn(place);
  if (!call || call.args.some((it) => is(it, "block_pass"))) return false;
  return /^(sort|reverse|uniq|compact|flatten|split|strip|chomp|downcase|upcase)$/.test(call.method);
}

/** `bytes.unpack("B*")` has one element, so `first` is `last`. */
export function unpacksOneValue({ node }: Place, after: Node | null): boolean {
  if (!renames(node, after, /^(first last|last first)$/)) return false;
  const call = node.receiver;
  if (!is(call, "send") || call.method !== "unpack" || !is(call.args[0], "str")) return false;
  return /^([aAZBbHhm](\*|\d*)|[CcNnVvSsLlQq])$/.test(call.args[0].value);
}

/** `a, b = [], []` */
export function swapsEqualValues({ node }: Place, after: Node | null): boolean {
  if (!is(node, "masgn") || !is(after, "masgn") || after.value !== node.value || !is(node.value, "array")) return false;
  const [targets, swapped, values] = [children(node.targets), children(after.targets), node.value.elements];
  const isLiteral = (it: Node): boolean =>
    is(it, "nil", "true", "false", "int", "str", "sym") || (is(it, "array", "hash") && it.elements.length === 0);
  if (values.length !== targets.length || targets.some((it) => !is(it, "lvasgn", "ivasgn"))) return false;
  return (
    values.every(isLiteral) && swapped.every((it, at) => sameTree(values[at]!, values[targets.indexOf(it)] ?? null))
  );
}
