import type { Node } from "../../ruby/nodes.js";
import { descendants, is } from "../../ruby/tree.js";

const JUMPING_CALLS = new Set(["raise", "fail", "throw"]);

/**
 * Returns a node's regions: the children that may not run when the node does, such as the branches of an `if`. Each
 * gets a probe. Leaving one out is safe, as its code then counts as reached whenever the code around it is.
 */
export function regionsOf(node: Node): (Node | null)[] {
  switch (node.type) {
    case "if":
      return [node.consequent, node.alternative];
    case "case":
    case "case_match":
    case "rescue":
      return [node.alternative];
    case "and":
    case "or":
      return [node.right];
    case "or_asgn":
    case "and_asgn":
    case "optarg":
    case "kwoptarg":
      return [node.value];
    case "def":
    case "defs":
    case "when":
    case "in_pattern":
    case "resbody":
    case "while":
    case "until":
    case "for":
    case "block":
    case "numblock":
    case "itblock":
      return [node.body];
    case "begin":
    case "kwbegin":
      return node.statements.filter((_, index) => index > 0 && mayJump(node.statements[index - 1]!));
    default:
      return [];
  }
}

/** The first code of a region that can stand in parentheses and mean the same, or null if there is none. */
export function startOf(region: Node | null): Node | null {
  if (!region?.loc?.expression || is(region, "empty_else")) return null;
  if (is(region, "rescue", "ensure")) return startOf(region.body);
  if (is(region, "begin") && !region.loc.begin) return startOf(region.statements[0] ?? null);
  // `elsif x` is an `if` without an `end` of its own.
  if (is(region, "if") && region.loc.keyword && region.loc.keyword.end - region.loc.keyword.start === "elsif".length) {
    return startOf(region.condition);
  }
  return needsConditionContext(region) ? null : region;
}

/**
 * `if /x/` matches against `$_` and `if a..b` is a flip-flop, but only if they stand directly in a condition. A probe
 * around them would change their meaning.
 */
export function needsConditionContext(node: Node): boolean {
  if (is(node, "and", "or")) return needsConditionContext(node.left) || needsConditionContext(node.right);
  if (is(node, "begin")) return node.statements.some(needsConditionContext);
  return is(node, "match_current_line", "iflipflop", "eflipflop");
}

function mayJump(statement: Node): boolean {
  for (const node of descendants(statement)) {
    if (is(node, "return", "next", "break", "redo", "retry")) return true;
    if (is(node, "send") && JUMPING_CALLS.has(node.method)) return true;
  }
  return false;
}
