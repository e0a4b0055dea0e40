import type { Node } from "../../ruby/nodes.js";
import { children, descendants, is } from "../../ruby/tree.js";
import { isBlock } from "../../subjects/calls.js";
import type { Subject } from "../../subjects/subject.js";

const CHANGING = /(?<![=!<>])=$|.!$|^(<<|push|unshift|concat|store|delete|clear|replace|update|pop|shift|add)$/;
const DEFINING = /^(require|require_relative|load|include|extend|prepend|(const|class_variable|thread_variable)_set)$/;
/** The `!` of these finders says only that they raise. */
const FINDING = /^(find_by\w*|first|last|take)!$/;
const DATA_FORMAT = /^(JSON|YAML|Psych|Marshal)$/;

type Code = Pick<Subject, "node" | "expression" | "scope" | "name"> & Partial<Pick<Subject, "kind" | "file">>;

/** Whether the subject evidently changes something that outlives a test, and that a later test may then see. */
export function writesSharedState(subject: Code): boolean {
  // Only the DSL knows what `self` is in a block. It may be the class, and the block may use the class body's variables.
  const isDsl = subject.kind === "block";
  const singleton = isDsl || subject.expression === `${subject.scope}.${subject.name}`;
  const captured = isDsl ? localsAround(subject.node, subject.file!.root!) : [];
  const isShared = (node: Node | null): boolean => {
    if (is(node, "lvar")) return captured.includes(node.name);
    if (is(node, "const", "cvar", "gvar")) return true;
    if (node === null || is(node, "ivar", "self")) return singleton;
    // `self.class.registry`, `Thread.current` and `TABLE[key]` are shared. `Foo.new` is a new object, so it is not.
    if (is(node, "send") && node.method === "class") return true;
    return (is(node, "index") || (is(node, "send", "csend") && node.method !== "new")) && isShared(node.receiver);
  };
  return [...descendants(subject.node)].some((node) => {
    if (is(node, "gvasgn", "cvasgn")) return true;
    if (is(node, "ivasgn")) return singleton;
    if (is(node, "lvasgn")) return captured.includes(node.name);
    if (is(node, "indexasgn")) return isShared(node.receiver);
    if (is(node, "op_asgn", "or_asgn", "and_asgn") && is(node.target, "send")) return isShared(node.target.receiver);
    if (!is(node, "send") || FINDING.test(node.method)) return false;
    const { receiver, method } = node;
    // Neither `params.require(:book)` nor `JSON.load(text)` loads a file of code.
    if (method === "require" && receiver && !is(receiver, "self")) return isShared(receiver);
    if (method === "load" && is(receiver, "const") && DATA_FORMAT.test(receiver.name)) return false;
    return DEFINING.test(method) || (CHANGING.test(method) && isShared(receiver));
  });
}

/** The local variables of the file, class bodies and blocks that hold a block. */
function localsAround(block: Node, node: Node): string[] {
  if (node === block) return [];
  const [inner, outer] = [block.loc!.expression!, node.loc?.expression];
  const holds = !!outer && outer.start <= inner.start && inner.end <= outer.end;
  if (!holds && (isBlock(node) || is(node, "def", "defs"))) return [];
  const own = is(node, "lvasgn", "arg", "optarg", "kwarg", "kwoptarg") ? [node.name] : [];
  return [...own, ...children(node).flatMap((child) => localsAround(block, child))];
}
