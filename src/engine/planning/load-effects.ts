import type { Node } from "../../ruby/nodes.js";
import { children, is } from "../../ruby/tree.js";
import { GROUP, SET_UP, TEST, TEST_BASE } from "../test-names.js";

const SHARING = /^shared_(examples|examples_for|context)$/;
const HARMLESS_AT_THE_TOP = /^(require|require_relative|lambda|proc)$/;
const HARMLESS_ON_A_CONSTANT = /^(new|freeze|each|map|dirname|expand_path|join|to_s|name)$/;
const REACHING_OUT = /^(send|__send__|public_send|eval|\w+_(eval|exec)|system|srand|at_exit|trap)$/;

/**
 * Some test files do nothing at load that the tests of other files could see, except to define constants. For such a
 * file, this returns the names of those constants. It returns null if the file may do more, such as patch or inherit
 * from a class, set a global or configure the framework.
 */
export function constantsIfInert(root: Node | null): Set<string> | null {
  const constants = new Set<string>();
  /** With `own`, `self` is a group or a class that this file made. */
  const isInert = (node: Node, own: boolean): boolean => {
    const all = (inner: boolean): boolean => children(node).every((child) => isInert(child, inner));
    if (is(node, "casgn")) constants.add(node.name);
    if (is(node, "class") && node.superclass && !isTestBase(node.superclass)) return false;
    if (is(node, "class") && node.superclass && is(node.name, "const")) constants.add(node.name.name);
    if (is(node, "class", "module")) return all(is(node, "class") && node.superclass !== null);
    if (is(node, "def", "alias", "undef")) return own;
    if (is(node, "defs", "sclass")) return own && is(node.target, "self");
    if (is(node, "gvasgn", "cvasgn", "xstr")) return false;
    if (is(node, "block", "numblock", "itblock") && is(node.call, "send")) {
      const { method } = node.call;
      const later = SHARING.test(method) || (own && (TEST.test(method) || SET_UP.test(method)));
      if (later || GROUP.test(method)) {
        const given = children(node.call).every((child) => isInert(child, own));
        return given && (later || !node.body || isInert(node.body, true));
      }
    }
    if (is(node, "indexasgn") && isShared(node.receiver)) return false;
    if (is(node, "op_asgn", "or_asgn", "and_asgn") && !is(node.target, "lvasgn", "casgn")) return false;
    if (is(node, "send", "csend") && !isHarmless(node, own)) return false;
    return all(own);
  };
  return !root || isInert(root, false) ? constants : null;
}

/**
 * A new subclass shows to all tests, in `subclasses`, `descendants` or ObjectSpace. We count that as harmless only if
 * the superclass is a test class.
 */
function isTestBase(node: Node): boolean {
  return is(node, "const") && TEST_BASE.test(node.name);
}

function isHarmless({ receiver, method, args }: Node<"send" | "csend">, own: boolean): boolean {
  if (REACHING_OUT.test(method)) return false;
  if (is(receiver, "const") && receiver.name === "Class" && args.length > 0) return false;
  if (!receiver || is(receiver, "self")) return own || HARMLESS_AT_THE_TOP.test(method);
  return !isShared(receiver) || HARMLESS_ON_A_CONSTANT.test(method);
}

function isShared(node: Node | null): boolean {
  if (is(node, "index")) return isShared(node.receiver);
  if (is(node, "send", "csend")) return node.method === "described_class" || isShared(node.receiver);
  return is(node, "const", "gvar", "cvar");
}
