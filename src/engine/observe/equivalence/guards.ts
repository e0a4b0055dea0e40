import type { Node } from "../../../ruby/nodes.js";
import { descendants, is, sameTree } from "../../../ruby/tree.js";
import { isLiteral } from "../operands.js";
import { codeOf } from "../plan.js";
import { distinct, type Case } from "./case.js";
import { savedWork, type Work } from "./saved-work.js";

/** For each predicate, the answer that leaves only one value, or one way of being absent. */
const NARROW: Readonly<Record<string, boolean>> = {
  "nil?": true,
  "empty?": true,
  "zero?": true,
  "==": true,
  "eql?": true,
  "equal?": true,
  "!=": false,
  "any?": false,
  "key?": false,
  "has_key?": false,
};
const CLASS_CHECK = /^(is_a|kind_of|instance_of)\?$/;
/** Instances of these differ too much for one to stand for all, and tests often subclass them. */
const CORE =
  /^(Array|Hash|Enumerable|Set|Range|String|Symbol|Numeric|Integer|Float|Rational|BigDecimal|Class|Module|Proc|Time|Date)$/;
const BRANCHES = [
  "if",
  "and",
  "or",
  "case",
  "case_match",
  "csend",
  "or_asgn",
  "and_asgn",
  "rescue",
  "while",
  "until",
] as const;

/**
 * Without `return [] if items.empty?`, the code below gets an empty list. There is only one such list, so if a test
 * passed it and the call came out the same, no other test will see a difference.
 */
export function guardOnlySavesWork({ plan, conclusion }: Case): string | undefined {
  const { guard } = plan;
  if (!guard || conclusion.is !== "same") return undefined;
  const isJump = is(plan.original.site, "return", "next") && plan.original.site === plan.path.at(-1)!.before;
  const bypassed = conclusion.calls.filter(({ visits }) =>
    visits.some((visit) => isJump || visit.guard === !guard.forced),
  );
  const work = savedWork(guard, plan.discarded);
  const pinned = pinnedBy(guard.condition, !guard.forced);
  if (bypassed.length === 0 || !work || !pinned.some((value) => mentions(work.code, value))) return undefined;

  if (leavesSeveralValues(guard.condition, pinned, work) || dependsOnMore(guard.condition, work)) return undefined;
  // If the original has code of its own for this case, one input may have come out the same by chance.
  const inputs = distinct(bypassed.map(({ before }) => before.map(([, value]) => value)));
  if (work.instead.length > 0 && inputs < 2) return undefined;
  const state = `\`${codeOf(plan, guard.condition)}\` ${guard.forced ? "falsy" : "truthy"}`;
  return `The check is not needed: tests had ${state}, and the code for the other case then gave the same result.`;
}

/**
 * A falsy value may be nil or false, whose texts differ. And the instances of a class are alike only to code that passes
 * them on, not to code that takes them apart.
 */
function leavesSeveralValues(condition: Node, pinned: readonly Node[], { code }: Work): boolean {
  const asksClass = nodesIn([condition]).some((node) => is(node, "send") && CLASS_CHECK.test(node.method));
  return nodesIn(code).some((node) => {
    if (is(node, "dstr")) return mentions([node], condition);
    if (!is(node, "send")) return false;
    return asksClass
      ? pinned.some((it) => sameTree(it, node.receiver))
      : node.method === "to_s" && sameTree(node.receiver, condition);
  });
}

/** Whether another input could take another way through the code, or change only what the original does in its place. */
function dependsOnMore(condition: Node, { code, instead, decides }: Work): boolean {
  const isInput = (node: Node): boolean =>
    is(node, "lvar", "ivar") || (is(node, "send") && (!node.receiver || is(node.receiver, "self")));
  if (nodesIn(instead).some((node) => isInput(node) && !mentions([condition, ...code], node))) return true;
  const nodes = nodesIn([...code, ...instead]);
  const isOwn = (name: string): boolean => nodes.some((node) => is(node, "lvasgn") && node.name === name);
  const hasOthers = nodes.some((node) => is(node, "lvar", "ivar") && !isOwn(node.name) && !mentions([condition], node));
  return hasOthers && (decides || nodes.some((node) => is(node, ...BRANCHES) || isOrdering(node)));
}

function isOrdering(node: Node): boolean {
  return is(node, "send") && /^[<>]=?$/.test(node.method);
}

/** The expressions whose value is all but known if the condition has this truth. */
function pinnedBy(condition: Node, truth: boolean): Node[] {
  if (is(condition, "begin") && condition.statements.length === 1) return pinnedBy(condition.statements[0]!, truth);
  if (is(condition, "lvar", "ivar", "index")) return truth ? [] : [condition];
  if (!is(condition, "send")) return [];
  const { receiver, method, args } = condition;
  if (method === "!") return pinnedBy(receiver!, !truth);
  if (CLASS_CHECK.test(method)) {
    return truth && receiver && is(args[0], "const") && !CORE.test(args[0].name) ? [receiver] : [];
  }
  if (!Object.hasOwn(NARROW, method)) return !truth && args.length === 0 && !method.endsWith("?") ? [condition] : [];
  // A class that asks itself for a key is a hash of its own kind, which may well have a default.
  if (NARROW[method] !== truth || (!receiver && method.endsWith("key?"))) return [];
  const isProperty = is(receiver, "send") && receiver.method === "encoding";
  return [isProperty ? receiver.receiver : receiver, ...args].filter(
    (node): node is Node => !!node && !isLiteral(node),
  );
}

function mentions(code: readonly Node[], value: Node): boolean {
  return nodesIn(code).some((node) => sameTree(node, value));
}

function nodesIn(code: readonly Node[]): Node[] {
  return code.flatMap((node) => [...descendants(node)]);
}
