// Many findings can be killed, but few teams would write the test. These rules go by names and shapes in the source.
// A wrong guess only moves a gap down the list.
import { isRaise } from "../../../mutators/send.js";
import { nameOf } from "../../mutations/noise/effects.js";
import type { Node } from "../../ruby/nodes.js";
import { descendants, is } from "../../ruby/tree.js";
import type { ReportSubject } from "../document.js";
import { methodAround, nodesAround, type Finding } from "./sites.js";
import { isSequence } from "./statements.js";

/** Dropping one of these seldom matters, as the value tends to have the right form already. */
const CONVERSIONS =
  /^((to|as)_\w+|dup|clone|freeze|-@|\+@|wrap|String|Array|Integer|Float|force_encoding|inspect|[lr]?strip!?|chomp!?|compact!?|flatten!?)$/;
const DEBUGGING = /^(inspect|pretty_print\w*|warn|pp?|set_backtrace|\w*(debug|deprecat|verbose)\w*[?!=]?)$/i;
/** A test cannot make a condition on one of these come out another way. */
const PLATFORM = /^(RUBY_\w+|\w*VERSION|RbConfig|Gem)$/;

/** `total` for `Cart#total`. Empty for a subject that is no method. */
export function methodNameOf({ kind, expression }: ReportSubject): string {
  return kind === "method" ? expression.replace(/^[^#.]*[#.]/, "") : "";
}

export function isDebuggingAid(subject: ReportSubject): boolean {
  return DEBUGGING.test(methodNameOf(subject));
}

export function onlyDebugs(node: Node | null): boolean {
  if (is(node, "if")) return [node.consequent, node.alternative].every((it) => !it || onlyDebugs(it));
  return is(node, "send") && DEBUGGING.test(node.method) && node.method !== "inspect";
}

/** Whether the change is in `caller`, or in the file and the line that `class_eval` gives its code. */
export function changesBacktrace({ site, mutation }: Finding): boolean {
  const start = mutation.edits[0]!.start;
  return nodesAround(site).some((node) => {
    if (/^caller(_locations)?$/.test(nameOf(node))) return true;
    if (!is(node, "send") || !/^(class|module|instance)_eval$/.test(node.method)) return false;
    return start >= (node.args[0]?.loc?.expression?.end ?? Infinity) && start < node.loc!.expression!.end;
  });
}

/** Whether the change only drops a conversion, a `self` that is returned for chaining, or a reset to nil or false. */
export function isDetail(node: Node, operator: string): boolean {
  if (is(node, "self") || (is(node, "ivasgn") && is(node.value, "nil", "false"))) return true;
  if (isSequence(node)) return node.statements.every((statement) => isDetail(statement, operator));
  if (is(node, "lvasgn") && node.value) return operator === "assignment/drop" || isDetail(node.value, "send/receiver");
  if (!is(node, "send", "csend")) return false;
  if (operator === "statement/remove") return node.method.endsWith("!") && CONVERSIONS.test(node.method);
  if (!/^send\/(receiver|link|argument|drop-block|weaker)$/.test(operator)) return false;
  const last = node.args.at(-1);
  const passed = is(last, "block_pass") && is(last.value, "sym") ? last.value.value : "";
  return CONVERSIONS.test(node.method) || CONVERSIONS.test(passed);
}

/** Few callers can tell a predicate that gives nil from one that gives false. */
export function isNilForFalse({ mutation: { observation: seen } }: Finding): boolean {
  return seen?.is === "unchecked" && [seen.original, seen.mutated].sort().join() === "false,nil";
}

/** Whether an `if` asks which Ruby or which gem it runs with. */
export function asksPlatform(statement: Node): boolean {
  return is(statement, "if") && namesPlatform(statement.condition);
}

export function namesPlatform(code: Node): boolean {
  return [...descendants(code)].some(
    (node) =>
      (is(node, "defined?") && is(node.value, "const")) ||
      (is(node, "const") && PLATFORM.test(node.name)) ||
      (is(node, "send") && node.method === "respond_to?" && is(node.receiver, "const")),
  );
}

/**
 * A method that only raises is abstract, and one that only asks for the platform has one answer here. Code under a
 * condition, outside any method, is mostly for another version.
 */
export function isPlaceholder({ site }: Finding, { line }: ReportSubject): boolean {
  const around = nodesAround(site);
  if (around.some((node) => is(node, "if") && node.loc!.expression!.line < line)) return true;
  const method = methodAround(site)?.node;
  if (!is(method, "def", "defs") || !method.body) return false;
  return isRaise(method.body) || (method.name.endsWith("?") && namesPlatform(method.body));
}
