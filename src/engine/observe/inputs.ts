import type { Node } from "../../ruby/nodes.js";
import { children, descendants, is, sameTree } from "../../ruby/tree.js";
import type { Call } from "./calls.js";
import type { Step } from "./change.js";
import type { Departure } from "./compare.js";
import { shownPacked } from "./inspect.js";
import { isLiteral } from "./operands.js";
import { codeOf, type Plan } from "./plan.js";

/** Two methods, and the kind of input for which they differ. */
const PAIRS: readonly (readonly [string, string, string])[] = [
  ["<", "<=", "both sides equal"],
  [">", ">=", "both sides equal"],
  ["<", "==", "a left side that is less, or equal"],
  [">", "==", "a left side that is greater, or equal"],
  ["<=", "==", "a left side that is less"],
  [">=", "==", "a left side that is greater"],
  ["==", "eql?", "equal values of different classes, as 1 and 1.0 are"],
  ["==", "equal?", "equal values that are not the same object"],
  ["is_a?", "instance_of?", "an instance of a subclass"],
  ["kind_of?", "instance_of?", "an instance of a subclass"],
  ["+", "-", "a right side other than 0"],
  ["*", "/", "a right side other than 1"],
  ["first", "last", "a list whose first and last elements differ"],
  ["min", "max", "a list of two different elements"],
  ["any?", "all?", "elements of which only some match"],
  ["floor", "ceil", "a number that is not whole"],
  ["gsub", "sub", "text that matches twice"],
  ["send", "public_send", "a private method"],
  ["to_s", "to_str", "a value that is no String"],
  ["to_i", "to_int", "a String or nil"],
  ["to_a", "to_ary", "a value that is no Array"],
];

/** For a mutation that drops a call and keeps its receiver: what a test needs in order to notice that. */
const DROPPED: readonly (readonly [RegExp, string])[] = [
  [/^to_(s|i|f|d|r|a|h|sym)$/, "a value of another class, which needs the conversion"],
  [/^(dup|clone)$/, "a change to the one object, and a check that the other is as it was"],
  [/^freeze$/, "a check that the value is frozen"],
  [/^(upcase|downcase|capitalize)$/, "text in the other case"],
  [/^([lr]?strip|chomp)$/, "text with white space at its ends"],
  [/^abs$/, "a negative number"],
  [/^(round|floor|ceil|truncate)$/, "a number that needs rounding"],
  [/^uniq$/, "an element that is there twice"],
  [/^compact$/, "a nil among the elements"],
  [/^flatten$/, "a nested array"],
  [/^(sort|sort_by|reverse)$/, "elements that are not in that order already"],
];

/** Values that are the same in every run and hold no secret. */
const SIMPLE = /^(nil|true|false|-?\d{1,6}|""|\[\]|\{\})$/;

interface Seen {
  readonly calls: readonly Call[];
  readonly departures: readonly Departure[];
}

/** The input that would tell the mutation from the original, if the change or the values at it say so. */
export function tellingInput(plan: Plan, { calls, departures }: Seen): string | undefined {
  const { path, original } = plan;
  const optional = path.slice(-2).find(({ before }) => is(before, "optarg", "kwoptarg"));
  const steps = [optional, path.at(-1), path.find(({ before }) => before === original.site)];
  const code = (node: Node): string => codeOf(plan, node);
  const visits = calls.flatMap((call) => call.visits);
  const always = (node: Node): string | undefined => {
    const name = code(node);
    const values = visits.map(({ value, variables }) =>
      node === original.site ? value : variables.find(([own]) => own === name)?.[1],
    );
    const [only, ...others] = new Set(values.map((value) => value && shownPacked(value, 20)));
    return others.length === 0 && only && SIMPLE.test(only) ? only : undefined;
  };
  return (
    inputForCondition(path, code) ??
    steps.map((step) => step && inputFor(step, code, always)).find(Boolean) ??
    (departures.length === 0 ? inputForDropped(path.at(-1)!, code, always) : undefined)
  );
}

/** Returns the value that some code had each time, if it is a simple one. */
type Always = (node: Node) => string | undefined;

/** If `price + fee` became `price`, and the fee was always 0, a test needs another fee. */
function inputForDropped({ before, after }: Step, code: (node: Node) => string, always: Always): string | undefined {
  if (!after) return undefined;
  const isKept = (node: Node): boolean => [...descendants(after)].some((other) => sameTree(node, other));
  const dropped = [...(isLiteral(after) ? [before] : []), ...(is(before, "send") ? children(before) : [])];
  const constant = dropped.find((node) => !isLiteral(node) && !isKept(node) && always(node));
  return constant && `\`${code(constant)}\` other than ${always(constant)}`;
}

function inputFor({ before, after }: Step, code: (node: Node) => string, always: Always): string | undefined {
  if (is(before, "optarg", "kwoptarg")) return `a call that leaves out \`${before.name}\``;
  // One mutation of `def a(b = 1)` puts `b = 1` at the start of the body, so that the argument is ignored.
  const [first] = is(after, "begin") ? after.statements : [];
  if (is(first, "lvasgn") && ![...descendants(before)].some((node) => sameTree(node, first))) {
    return `a call that passes \`${first.name}\` with a value other than its default`;
  }
  if (is(before, "irange", "erange") && is(after, "irange", "erange")) return "a value at the very end of the range";
  if (is(before, "csend") && is(after, "send")) return `\`${code(before.receiver)}\` as nil`;
  if (is(before, "and", "or") && after) return forLogic(before, after, code);
  if (!is(before, "send", "csend", "index") || !after) return undefined;

  const witness = witnessFor(before, after, always);
  if (witness !== undefined) return `\`${code(before.receiver!)}\` equal to ${witness}`;
  const [old, changed] = [before, after].map((node) =>
    is(node, "index") ? "[]" : is(node, "send", "csend") ? node.method : "",
  );
  if ([old, changed].includes("fetch") && [old, changed].includes("[]")) return "a key that is missing";
  if (before.receiver && code(before.receiver) === code(after)) return DROPPED.find(([name]) => name.test(old!))?.[1];
  return PAIRS.find(([one, other]) => (one === old && other === changed) || (one === changed && other === old))?.[2];
}

/** Like `inputFor`, for a condition that the mutation replaces with `true` or `false`. */
function inputForCondition(path: readonly Step[], code: (node: Node) => string): string | undefined {
  const [parent, change] = path.slice(-2);
  if (!change || !is(parent!.before, "if") || parent!.before.condition !== change.before) return undefined;
  if (!is(change.after, "true", "false", "nil")) return undefined;
  return `\`${code(change.before)}\` ${is(change.after, "true") ? "falsy" : "truthy"}`;
}

const COMPARISONS: Record<string, (left: bigint, right: bigint) => boolean> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
};

/** A number for which two comparisons with a limit disagree: 2, for `size > 2` and `size >= 2`. */
function witnessFor(before: Node, after: Node, always: Always): bigint | undefined {
  const [one, other] = [before, after].map((node) => {
    if (!is(node, "send") || !node.receiver || !Object.hasOwn(COMPARISONS, node.method)) return undefined;
    const [limit] = node.args;
    const value = is(limit, "int") ? String(limit.value) : limit && always(limit);
    return /^-?\d+$/.test(value ?? "")
      ? { left: node.receiver, limit: BigInt(value!), holds: COMPARISONS[node.method]! }
      : undefined;
  });
  if (!one || !other || !sameTree(one.left, other.left)) return undefined;
  return [0n, 1n, -1n]
    .flatMap((step) => [one.limit + step, other.limit + step])
    .find((value) => one.holds(value, one.limit) !== other.holds(value, other.limit));
}

function forLogic(before: Node<"and" | "or">, after: Node, code: (node: Node) => string): string | undefined {
  const [left, right] = [code(before.left), code(before.right)];
  const [deciding, other] = is(before, "and") ? ["falsy", "truthy"] : ["truthy", "falsy"];
  if (code(after) === left) return `\`${left}\` ${other}, and \`${right}\` ${deciding}`;
  if (code(after) === right) {
    return `\`${left}\` ${deciding}, and ${is(before, "and") ? `\`${right}\` truthy` : `unlike \`${right}\``}`;
  }
  return is(after, "and", "or") ? `just one of \`${left}\` and \`${right}\` truthy` : undefined;
}
