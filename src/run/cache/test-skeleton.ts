import type { Node } from "../../ruby/nodes.js";
import { children, descendants, is } from "../../ruby/tree.js";

export const GROUPS = /^[xf]?(describe|context|feature)$/;
export const TESTS = /^([xf]?(it|specify|example|scenario)|its|test|should)$/;
/** In a group, these do nothing at load but keep a block for the group's own tests. */
export const OF_THE_GROUP = /^(let!?|subject!?|before|after|around)$/;
const SHARED = /^(it_behaves_like|it_should_behave_like|include_examples|include_context)$/;

/**
 * For `describeTree`: trims from a test file what can matter only to the tests in that file. What is left runs at boot
 * and could matter to any test, as a constant, a shared example or a helper class does.
 */
export function trimTests(root: Node | null): (node: Node) => Node | null {
  const local = new Set<Node>();
  const isLocal = (node: Node, inGroup: boolean): boolean => {
    const call = is(node, "block") ? node.call : node;
    const name = is(call, "send") && isInert(call) ? call.method : "";
    const body = is(node, "block", "class") ? node.body : null;
    let result: boolean;
    if (GROUPS.test(name) || is(node, "class")) result = allLocal(body, !is(node, "class")) && holdsTests(node);
    else if (is(node, "def")) result = inGroup || node.name.startsWith("test_");
    else result = TESTS.test(name) || (inGroup && (OF_THE_GROUP.test(name) || SHARED.test(name))) || isHelper(node);
    if (is(node, "module")) allLocal(node.body, false);
    if (result) local.add(node);
    return result;
  };
  const allLocal = (body: Node | null, inGroup: boolean): boolean => {
    const statements = is(body, "begin") ? body.statements : body ? [body] : [];
    return statements.map((statement) => isLocal(statement, inGroup)).every(Boolean);
  };
  allLocal(root, false);
  return (node) => (local.has(node) ? null : node);
}

function holdsTests(node: Node): boolean {
  return !is(node, "class") || (node.superclass !== null && node.body !== null);
}

/** Whether its receiver and arguments run no code. */
function isInert(call: Node<"send">): boolean {
  const parts = children(call).flatMap((child) => [...descendants(child)]);
  return parts.every((node) => is(node, "const", "cbase", "str", "sym", "int", "true", "false", "kwargs", "pair"));
}

/** The files that it loads speak for themselves. */
function isHelper(node: Node): boolean {
  return is(node, "send") && /^require(_relative)?$/.test(node.method) && isInert(node);
}
