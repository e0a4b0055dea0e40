// What counts as a message. Its wording is noise, and if a project has it judged anyway, its gaps are ranked low.
import { isRaise } from "../../../mutators/send.js";
import type { Node } from "../../ruby/nodes.js";
import { is } from "../../ruby/tree.js";
import { nameOf, nodesIn } from "./effects.js";

/** The arguments of a call that only a person reads. `buildsError` is true in the `initialize` of an exception. */
export function messagesOf(node: Node, buildsError: boolean): readonly Node[] {
  if (is(node, "super")) return buildsError ? node.args.slice(0, 1).filter(mayBeText) : [];
  if (!is(node, "send", "csend")) return [];
  const { receiver, method, args } = node;
  // The file and the line show only in a backtrace.
  if (/^(class|module|instance)_eval$/.test(method)) return is(args[1], "__FILE__") ? args.slice(1) : [];
  if (isRaise(node)) return messagesOfRaise(args);
  const ofKernel = /^(warn|abort)$/.test(method) && (!receiver || /^(Kernel|Warning)$/.test(nameOf(receiver)));
  if (ofKernel || (method === "warn" && /deprecat/i.test(nameOf(receiver)))) return args.filter(mayBeText);
  return /deprecat/.test(method) ? args.filter(isSentence) : [];
}

/** An error of the project's own may take data, as in `Missing.new(record, "id")`, so there we ask for a sentence. */
function messagesOfRaise([first, second]: readonly Node[]): Node[] {
  if (second) return mayBeText(second) ? [second] : [];
  if (is(first, "send") && first.method === "new") {
    const isOnly = first.args.length === 1;
    return first.args.filter((each) => isSentence(each) || (isOnly && (isText(each) || isMessageLocal(each))));
  }
  return first && (isText(first) || isMessageLocal(first)) ? [first] : [];
}

/** The expressions that can give a node's value. The conditions that choose among them are not wording. */
export function resultsOf(node: Node | null): Node[] {
  if (is(node, "begin", "kwbegin")) return resultsOf(node.statements.at(-1) ?? null);
  if (is(node, "if")) return [node.consequent, node.alternative].flatMap(resultsOf);
  if (is(node, "case")) return [...node.branches, node.alternative].flatMap(resultsOf);
  if (is(node, "when")) return resultsOf(node.body);
  return node ? [node] : [];
}

/** `"a"`, `"a#{b}"`, `"a" + b`, `"%s" % a`, `format("%s", a)`, `<<~TEXT.squish` */
export function isText(node: Node): boolean {
  if (is(node, "begin", "if")) return resultsOf(node).length > 0 && resultsOf(node).every(isText);
  if (!is(node, "send")) return is(node, "str", "dstr");
  if (/^(format|sprintf)$/.test(node.method) && !node.receiver) return true;
  return /^(\+|%|squish|strip|chomp|gsub|tr|freeze)$/.test(node.method) && !!node.receiver && isText(node.receiver);
}

function isSentence(node: Node): boolean {
  return isText(node) && nodesIn(node, (part) => is(part, "str") && part.value.includes(" ")).length > 0;
}

function isMessageLocal(node: Node): boolean {
  return is(node, "lvar") && /(^|_)(message|msg)$/.test(node.name);
}

/** Where a message is expected, `error.message` and `t(:late)` are one too. Any other value may be data, as in `raise Invalid, record`. */
function mayBeText(node: Node): boolean {
  return (
    isText(node) || isMessageLocal(node) || (is(node, "send") && /^(message|inspect|t|translate)$/.test(node.method))
  );
}
