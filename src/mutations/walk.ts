import type { Place, Role, Setting } from "../../mutators/place.js";
import type { Node } from "../ruby/nodes.js";
import { field, fieldsOf, is } from "../ruby/tree.js";
import { useOf } from "./uses.js";

/** A `%w[]` with this many words or more counts as long. */
const MANY_WORDS = 40;

/** Every place of a subject that may be mutated, each parent ahead of its children. */
export function* placesIn(setting: Setting): Generator<Place> {
  const { root: node, kind } = setting;
  const use = kind === "macro" ? "none" : "value";
  const waiting: Place[] = [{ node, parent: null, field: "", index: 0, use, role: "expression", ends: null, setting }];
  for (let place = waiting.pop(); place; place = waiting.pop()) {
    yield place;
    for (const child of placesBelow(place).reverse()) if (!isFixed(child)) waiting.push(child);
  }
}

export function placesBelow(parent: Place): Place[] {
  const found: Place[] = [];
  for (const [name, kind] of fieldsOf(parent.node.type)) {
    const value = field(parent.node, name);
    if (kind === "nodes") (value as Node[]).forEach((node, index) => found.push(placeOf(node, parent, name, index)));
    else if (value && (kind === "node" || kind === "node?")) found.push(placeOf(value as Node, parent, name, 0));
  }
  return found;
}

function placeOf(node: Node, parent: Place, field: string, index: number): Place {
  const [use, role, ends] = [useOf(parent, field, index), roleOf(parent, field), endsOf(parent, field, index)];
  return { node, parent, field, index, use, role, ends, setting: parent.setting };
}

/** Whether the node is never mutated, as it is a name (`class Foo`) or is not run as ordinary code (`defined?(a)`). */
function isFixed({ node, parent, field, setting }: Place): boolean {
  const around = parent!.node;
  if (is(around, "defined?", "alias", "undef", "preexe", "postexe")) return true;
  if (is(around, "class", "module", "sclass", "defs", "casgn")) return ["name", "target", "scope"].includes(field);
  // Changing a literal hash key tests nothing that dropping the pair does not.
  if (field === "key") return is(node, "sym", "str", "int");
  // The same goes for a word in a long `%w[]`. Emptying it would also mean rewriting the whole list.
  if (is(around, "array") && around.elements.length >= MANY_WORDS && is(node, "str", "sym"))
    return !!around.loc?.begin && around.loc.begin.end - around.loc.begin.start > 1;
  return field === "call" && around === setting.root && setting.kind === "method";
}

function roleOf({ node, role }: Place, field: string): Role {
  if (field === "call") return "call";
  if (field === "pattern") return "pattern";
  if (role === "pattern") return is(node, "pin", "dstr", "dsym", "regexp", "xstr", "block") ? "expression" : "pattern";
  if (role === "target") return is(node, "mlhs", "splat") ? "target" : "expression";
  return field === "targets" || field === "target" ? "target" : "expression";
}

function endsOf({ node, ends }: Place, field: string, index: number): Node | null {
  if (is(node, "def", "defs", "block", "numblock", "itblock", "while", "until", "while_post", "until_post", "for")) {
    return field === "body" ? node : null;
  }
  if (is(node, "begin", "kwbegin")) return index === node.statements.length - 1 ? ends : null;
  if (is(node, "rescue")) return field === "body" && node.alternative ? null : ends;
  const last =
    ["consequent", "alternative", "branches", "body"].includes(field) || (field === "right" && is(node, "and", "or"));
  return last && !is(node, "class", "module", "sclass") ? ends : null;
}
