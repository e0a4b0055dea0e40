// Two gaps of one kind can differ much in whether a maintainer would write the test. Each signal here is a sign of that,
// which the report alone shows. The factors follow the labels in bench/gaps/ranking.tsv.
import { bare } from "../../../mutators/place.js";
import { isRaise } from "../../../mutators/send.js";
import { nameOf } from "../../mutations/noise/effects.js";
import type { Node } from "../../ruby/nodes.js";
import { descendants, is } from "../../ruby/tree.js";
import type { ReportSubject } from "../document.js";
import { bodyOf, type Branch } from "./branches.js";
import { keyRead, lostArgument } from "./changes.js";
import { methodNameOf } from "./minor.js";
import { nodesAround, type Finding } from "./sites.js";
import { statementOf } from "./statements.js";
import { isProse } from "./wording.js";

/** A finding in code that tests run, or the clearest finding of a branch or a subject that they do not. */
interface Case extends Finding {
  readonly subject: ReportSubject;
  readonly branch?: Branch | undefined;
}

type Signal = readonly [applies: (it: Case) => boolean, factor: number];

/** These apply to a change in code that tests run. */
export const OF_CHANGE: readonly Signal[] = [
  [losesArgument, 1.4],
  [ignoresOption, 1.4],
  [changesRule, 1.4],
  [changesCalculation, 1.3],
  [losesEntry, 1.4],
  [emptiesBody, 1.2],
  [changesText, 0.7],
  [changesErrorData, 0.6],
  [changesSuper, 0.6],
  [runsOnlyAtBoot, 0.7],
];

/** These apply to a branch that no test enters. */
export const OF_BRANCH: readonly Signal[] = [
  [dependsOnOption, 1.2],
  [isFallback, 0.8],
];

/** These apply to any gap. */
export const OF_SUBJECT: readonly Signal[] = [
  [isInternal, 0.9],
  [isHook, 0.7],
];

export function factorOf(signals: readonly Signal[], it: Case): number {
  return signals.reduce((product, [applies, factor]) => (applies(it) ? product * factor : product), 1);
}

/** `new(amount, currency)` works without the currency, so every test has the default. */
function losesArgument(it: Case): boolean {
  return lostArgument(it) !== undefined;
}

/** `options[:cache]` may as well have another key, so no test sets that option. */
function ignoresOption(it: Case): boolean {
  return keyRead(it) !== undefined;
}

/** A part of a condition is never needed, and it asks more than whether a value is there and of the right class. */
function changesRule({ mutation: { operator, edits }, site: { node } }: Case): boolean {
  if (operator === "send/opposite") return /^(any|all|none)\?$/.test(edits[0]!.text);
  if (operator === "jump/swap") return is(node, "next");
  if (!is(node, "and", "or") || !/^(and|or)\/(left|right)$/.test(operator)) return false;
  return !isPrecaution(operator.endsWith("left") ? node.right : node.left);
}

function isPrecaution(condition: Node): boolean {
  const node = bare(condition);
  if (is(node, "and", "or")) return isPrecaution(node.left) && isPrecaution(node.right);
  if (!is(node, "send")) return !is(node, "index", "block", "ivar");
  if (node.method === "!") return isPrecaution(node.receiver!);
  if (node.method === "==") return is(node.args[0], "str") && node.args[0].value === "";
  return /^(nil|empty|is_a|kind_of|instance_of|respond_to|equal)\?$/.test(node.method);
}

function changesCalculation({ mutation: { operator }, site: { node } }: Case): boolean {
  return /^(arithmetic\/|operand\/(left|right))/.test(operator) && /^[-+*/%]$/.test(nameOf(node));
}

/** Each entry of a table such as `FALSE_VALUES` is an input that a user may give. */
function losesEntry({ mutation, subject }: Case): boolean {
  return subject.kind === "constant" && /^(array\/drop-element|regexp\/drop-alternative)$/.test(mutation.operator);
}

function emptiesBody({ mutation }: Case): boolean {
  return /^(def|block|loop)\/empty$|^ensure\//.test(mutation.operator);
}

/** The change is to a part of a string, or in a statement that holds a sentence, or a test saw it alter one. */
function changesText({ mutation: { operator, observation: seen }, site }: Case): boolean {
  if (/^string\/(drop-text|fill)$/.test(operator)) return true;
  if (seen?.is === "unchecked" && /^["…].*([a-z]{2} [a-z]{2,} |\\e\[)/i.test(seen.original)) return true;
  const statement = statementOf(site).node;
  return !is(statement, "if", "case") && holdsProse(statement);
}

/** A long literal has thousands of findings in one statement, so we look at each statement once. */
const withProse = new WeakMap<Node, boolean>();

function holdsProse(statement: Node): boolean {
  const isSentence = (node: Node): boolean => is(node, "str", "dstr") && isProse(node);
  if (!withProse.has(statement)) withProse.set(statement, [...descendants(statement)].some(isSentence));
  return withProse.get(statement)!;
}

function changesErrorData({ site }: Case): boolean {
  return nodesAround(site.parent).some((node) => (is(node, "send") && /error/.test(node.method)) || isRaise(node));
}

/** A `super` that tests do not need mostly leads to a method that does nothing. */
function changesSuper({ site }: Case): boolean {
  return is(statementOf(site).node, "super", "zsuper");
}

/** Code that only the boot runs declares things. Constants always do, and their kind says whether tests read them. */
function runsOnlyAtBoot({ subject }: Case): boolean {
  return subject.tests.length === 0 && subject.kind !== "constant";
}

function dependsOnOption({ branch }: Case): boolean {
  const { node } = branch!.control;
  const isOption = (it: Node): boolean =>
    (is(it, "index") || (is(it, "send") && /^(fetch|(has_)?key\?)$/.test(it.method))) && is(it.args[0], "sym");
  return is(node, "if") && [...descendants(node.condition)].some(isOption);
}

/** `return unless list`, `size || 0`. Such a branch is often there just in case, and no input reaches it. */
function isFallback({ branch }: Case): boolean {
  if (branch!.followsGuard) return false;
  const body = bodyOf(branch!);
  return !body || ![...descendants(body)].some((node) => is(node, "send", "csend", "yield", "ivasgn", "indexasgn"));
}

/** What a private method or `initialize` leaves undone, other code often makes up for. */
function isInternal({ subject }: Case): boolean {
  return subject.visibility === "private";
}

/** Ruby calls these itself, and most of their code only keeps to a convention. */
function isHook({ subject }: Case): boolean {
  return /^(\w+_missing\??|respond_to\?|inherited|included|extended|prepended|\w*method_added|hash)$/.test(
    methodNameOf(subject),
  );
}
