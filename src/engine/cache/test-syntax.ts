// These functions recognise the parts of a test file whose code matters only to some of its tests.
import type { Node } from "../../ruby/nodes.js";
import { is } from "../../ruby/tree.js";
import { callOf, nodesIn } from "../since/code.js";
import { GROUP, SET_UP, TEST_BASE } from "../test-names.js";

export type Block = Node<"block" | "numblock" | "itblock">;

const TEST = /^([xf]?(it|specify|example|scenario)|its|test)$/;
const LOOP = /^(each(_\w+)?|times|upto|map)$/;

/** `it "adds" do … end` or `def test_adds` */
export function isTest(node: Node): boolean {
  return is(node, "def") ? node.name.startsWith("test_") : isBlockOf(TEST, node) && !callOf(node)!.receiver;
}

/** `describe Book do … end` */
export function isGroup(node: Node): node is Block {
  return isBlockOf(GROUP, node);
}

/** `class BookTest < Minitest::Test` */
export function isTestClass(node: Node): boolean {
  return is(node, "class") && is(node.superclass, "const") && TEST_BASE.test(node.superclass.name);
}

/** Inside a group, a `let`, a hook or a helper method serves only the tests of that group. */
export function isSetUp(node: Node): boolean {
  return is(node, "def") || (isBlockOf(SET_UP, node) && !callOf(node)!.receiver);
}

/** `[1, 2].each do |size| … end`, which may define tests. */
export function isLoop(node: Node): node is Block {
  return isBlockOf(LOOP, node);
}

/** `it "costs #{Price.new(1)}"` runs the project's code as the file loads. `it "costs #{price}"` does not. */
export function hasPlainArguments(node: Node): boolean {
  const args = callOf(node)?.args ?? [];
  return args.every((arg) => !nodesIn(arg).some((inner) => is(inner, "send", "csend", "index", "xstr")));
}

/** In `describe "#add"`, the first argument is prose, and names nothing that is called. */
export function descriptionOf(node: Node): Node | undefined {
  const first = callOf(node)?.args[0];
  return is(first, "str") && callOf(node)!.method !== "its" ? first : undefined;
}

function isBlockOf(methods: RegExp, node: Node): boolean {
  return !is(node, "send") && methods.test(callOf(node)?.method ?? "");
}
