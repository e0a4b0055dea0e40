import type { Observation } from "../../engine/status.js";
import type { Node } from "../../ruby/nodes.js";
import { children, is } from "../../ruby/tree.js";
import type { Facts, ReportSubject } from "../document.js";
import { editedText, spanOf } from "../sources.js";
import { truthOf } from "./branch-advice.js";
import { REMOVALS } from "./group.js";
import { isComparison } from "./harm.js";
import { adviceOnLostInput } from "./input-advice.js";
import { sawOnlyPattern, textFor } from "./patterns.js";
import { LONGEST_CODE, quoted, type Finding, type Site, type Sites } from "./sites.js";
import { statementOf } from "./statements.js";

export function adviceOnUncovered({ kind, expression, visibility }: ReportSubject): string {
  if (kind === "constant") return `Test the code that reads ${expression}, or remove the constant if there is none.`;
  if (expression.endsWith("#initialize"))
    return `Add a test that calls ${expression.replace(/#initialize$/, ".new")} and checks the object, as none does.`;
  if (visibility) return `Add a test of a public method that uses the ${visibility} ${expression}, as none reaches it.`;
  const verb = kind === "method" ? "calls" : kind === "template" ? "renders" : "runs";
  return `Add a test that ${verb} ${expression} and checks what it does, as none reaches it.`;
}

/** The sentence that says what a test must do to kill a finding. */
export function adviceOnFinding(finding: Finding, subject: ReportSubject, sites: Sites, tests: Facts["tests"]): string {
  const { mutation, site } = finding;
  const { observation: seen, status, operator } = mutation;
  if (seen?.is === "probably-equivalent") return `Probably no test can kill this. ${seen.reason}`;
  if (status === "uncovered") return `Test a case that reaches ${sites.quote(site.node)}.`;
  if (seen?.is === "unchecked" && !sawOnlyPattern(operator, seen)) return missingAssertion(seen, subject, tests);
  const named = adviceOnLostInput(finding, subject, sites);
  if (named) return named;
  const input = inputFor(site, operator, sites) ?? (seen?.is === "same" ? seen.input : undefined);
  if (input) return `Test with ${input}, and check the outcome.`;
  if (operator === "def/empty") return `Check what ${subject.expression} does, as the tests pass with it empty.`;
  if (operator.startsWith("regexp/")) return `Test ${textFor(operator)}, and check the outcome.`;
  return GENERAL[operator] ?? onCondition(finding, sites) ?? onRemoval(finding, sites) ?? onChange(finding, sites);
}

const GENERAL: Partial<Record<string, string>> = {
  "def/raise": "Call this method in a test that fails on an error, as the tests pass if it only raises.",
  "def/super": "Check what this method does beyond the inherited one, as the tests pass with `super` alone.",
  "raise/drop": "Check that this error is raised, by its class and its message, as the tests pass without it.",
  "ensure/drop": "Check that the `ensure` clause has done its work, also after an error.",
  "ensure/success-only": "Check that the `ensure` clause does its work after an error too.",
  "jump/swap": "Test a case with another element after the one at which this jumps, and check what becomes of it.",
  "parameter/always-default": "Pass the optional argument with a value other than its default, and check the outcome.",
  "rescue/drop-clause": "Test a case that raises an error here, and check what the `rescue` makes of it.",
  "rescue/widen": "Check that an error of another class is not rescued here.",
  "string/drop-text": "Check this whole text, as the tests pass with a part of it missing.",
  "string/drop-interpolation": "Check this whole text, as the tests pass with a value missing from it.",
};

/** A test has seen a call come out differently, and passed anyway. */
function missingAssertion(
  seen: Extract<Observation, { is: "unchecked" }>,
  { expression, visibility }: ReportSubject,
  tests: Facts["tests"],
): string {
  // A difference inside a value is given as `5 at @pages[0]`.
  const shown = (text: string): string => {
    if (text === "unset" || /^\d+ values?$/.test(text)) return text.replace("unset", "no value");
    const parts = text.split(/ at (?=[@.[]\S*$)/);
    return parts.map(quoted).join(" at ");
  };
  const [original, mutated] = [shown(seen.original), shown(seen.mutated)];
  const test = (seen.test !== null && tests[seen.test]?.location) || "the suite's boot";
  if (seen.on === "state") {
    if (seen.original === "nil" && seen.mutated === "unset")
      return `Test a case in which ${expression} sets \`${seen.variable}\` to other than nil, and check what depends on it.`;
    const passing = `${test} passes with ${mutated} in place of ${original}`;
    return `Test what depends on \`${seen.variable}\` after ${expression}, as ${passing}.`;
  }
  const [error] = /^[\w:]+(?=: )/.exec(seen.original) ?? [];
  if (seen.on === "error" && error && seen.mutated.startsWith(`${error}: `))
    return `Check the message of the ${error} from ${expression}, as ${test} passes with another.`;
  const verb = { result: "returns", error: "ends with", yields: "yields", output: "prints" }[seen.on];
  if (visibility) {
    const passing = `${test} passes when it ${verb} ${mutated} in place of ${original}`;
    return `Test what the callers of the ${visibility} ${expression} make of it, as ${passing}.`;
  }
  return `Assert that ${expression} ${verb} ${original} in a case like ${test}, which also passes with ${mutated}.`;
}

/** For some changes, the source alone says which input tells them from the original. */
function inputFor({ node, parent }: Site, operator: string, { quote }: Sites): string | undefined {
  const isLimit = /^number\/(in|de)crement$/.test(operator);
  const comparison = isLimit ? parent?.node : node;
  if ((isLimit || operator === "comparison/boundary") && isComparison(comparison))
    return `${quote(comparison.receiver)} just below, at and just above ${quote(comparison.args[0])}`;
  if (is(node, "irange", "erange") && operator.endsWith("clusive")) return `a value at the very end of ${quote(node)}`;
  if (operator === "send/opposite" && is(node, "send") && /^(any|all|none)\?$/.test(node.method))
    return `elements in ${quote(node.receiver)} of which only some match`;
  if (is(node, "csend") && operator === "csend/send") return `${quote(node.receiver)} being nil`;
  if (is(node, "optarg", "kwoptarg") && operator === "parameter/required") return `no \`${node.name}\` argument`;
  if (!is(node, "and", "or") || !/^(and|or)\/(left|right|and|or)$/.test(operator)) return undefined;
  const [kept, deciding] = operator.endsWith("right") ? [node.right, node.left] : [node.left, node.right];
  const [usual, other] = node.type === "and" ? ["true", "false"] : ["false", "true"];
  return `${quote(deciding)} ${other} while ${quote(kept)} is ${usual}`;
}

/** The tests pass with a condition that is fixed, or without an `if` that has one branch. */
function onCondition({ mutation: { operator }, site: { node } }: Finding, { quote }: Sites): string | undefined {
  const where = (condition: Node, isTrue: boolean): string =>
    `Test a case in which ${quote(condition)} is ${truthOf(condition, isTrue)}`;
  if (/^(if|comparison|not)\/(true|false)$/.test(operator))
    return `${where(node, operator.endsWith("false"))} and that changes the result.`;
  if (operator !== "statement/remove" || !is(node, "if") || !node.consequent === !node.alternative) return undefined;
  return `${where(node.condition, !!node.consequent)}, and check the effect of ${quote(node.consequent ?? node.alternative)}.`;
}

function onRemoval({ mutation: { operator, edits }, site }: Finding, { quote, source }: Sites): string | undefined {
  const block = site.parent?.node;
  if (operator === "block/empty" && is(block, "block", "numblock", "itblock"))
    return `Test a case that needs the block of ${quote(block.call)}, as the tests pass with it empty.`;
  if (operator === "macro/remove") return `Test a case that needs ${quote(site.node)}, as the tests pass without it.`;
  if (REMOVALS.test(operator) || (operator === "send/nil" && statementOf(site) === site))
    return `Check the effect of ${quote(site.node)}, as the tests pass without it.`;
  if (edits.some(({ text }) => text.trim() !== "")) return undefined;
  const dropped = quoted(source.text(spanOf(edits)).replace(/^[\s,]+|[\s,]+$/g, ""));
  // The edit for the first word of `%w[a b]`, or for an only argument, lies within that word or argument.
  const call = (is(site.node, "kwargs") || quote(site.node) === dropped ? site.parent! : site).node;
  const within = is(call, "send", "csend") && /^\w/.test(call.method) ? `the call of \`${call.method}\`` : quote(call);
  return `Test a case that needs ${dropped} in ${within}, and check the outcome.`;
}

/** Shows the code before and after, with as much around the change as makes it plain and stays short. */
function onChange({ mutation: { edits, operator }, site }: Finding, { source }: Sites): string {
  const span = spanOf(edits);
  const around =
    children(site.node).length === 0 || is(site.node, "const") ? [site.parent?.node, site.node] : [site.node];
  const shown = around
    .map((node) => (is(node, "def", "defs") ? null : node?.loc?.expression))
    .find((it) => it && it.start <= span.start && span.end <= it.end && it.end - it.start <= LONGEST_CODE);
  const [before, after] = [source.text(shown ?? span), editedText(source, shown ?? span, edits)].map(quoted);
  if (!shown && is(site.node, "send") && /^send\/(receiver|link)$/.test(operator))
    return `Test a case that needs the call of \`${site.node.method}\`, and check the outcome.`;
  if (before === after) return `Test a case in which this change to ${before} alters the result, and check it.`;
  return `Test a case in which ${before} and ${after} lead to different results, and check the outcome.`;
}
