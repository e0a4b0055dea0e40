import type { Place } from "../../mutators/place.js";
import type { Node } from "../ruby/nodes.js";
import { is } from "../ruby/tree.js";

/**
 * In a condition, `1..9` is a flip-flop and `/x/` matches the last line read. Moving such a node into or out of a
 * condition changes its meaning, however it is written.
 */
export function changesMeaning(place: Place, replacement: Node | null): boolean {
  if (!replacement) return false;
  const tested = isCondition(place);
  const changes = (node: Node): boolean => {
    if (is(node, "and", "or")) return changes(node.left) || changes(node.right);
    if (is(node, "begin")) return node.statements.length === 1 && changes(node.statements[0]!);
    return tested ? is(node, "irange", "erange", "regexp") : is(node, "iflipflop", "eflipflop", "match_current_line");
  };
  return changes(replacement);
}

function isCondition({ parent, field }: Place): boolean {
  const around = parent?.node;
  if (field === "condition" || is(around, "iflipflop", "eflipflop")) return true;
  if (is(around, "send")) return around.method === "!";
  return (is(around, "and", "or") || (is(around, "begin") && around.statements.length === 1)) && isCondition(parent!);
}
