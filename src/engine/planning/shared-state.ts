import type { Node } from "../../ruby/nodes.js";
import { descendants, is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";

const CHANGING = /(?<![=!<>])=$|!$|^(<<|push|unshift|concat|store|delete|clear|replace|update|pop|shift|add)$/;
const DEFINING = /^(require|require_relative|load|include|extend|prepend|(const|class_variable|thread_variable)_set)$/;

/** Whether the subject evidently changes something that outlives a test, and that a later test may then see. */
export function writesSharedState(subject: Pick<Subject, "node" | "expression" | "scope" | "name">): boolean {
  const singleton = subject.expression === `${subject.scope}.${subject.name}`;
  const isShared = (node: Node | null): boolean => {
    if (is(node, "const", "cvar", "gvar")) return true;
    if (node === null || is(node, "ivar", "self")) return singleton;
    // `self.class.registry`, `Thread.current` and `TABLE[key]` are shared. `Foo.new` is a new object, so it is not.
    if (is(node, "send") && node.method === "class") return true;
    return (is(node, "index") || (is(node, "send", "csend") && node.method !== "new")) && isShared(node.receiver);
  };
  return [...descendants(subject.node)].some((node) => {
    if (is(node, "gvasgn", "cvasgn")) return true;
    if (is(node, "ivasgn")) return singleton;
    if (is(node, "indexasgn")) return isShared(node.receiver);
    if (is(node, "op_asgn", "or_asgn", "and_asgn") && is(node.target, "send")) return isShared(node.target.receiver);
    return is(node, "send") && (DEFINING.test(node.method) || (CHANGING.test(node.method) && isShared(node.receiver)));
  });
}
