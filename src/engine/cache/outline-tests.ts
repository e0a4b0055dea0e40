import type { Node } from "../../ruby/nodes.js";
import type { ParsedFile } from "../../ruby/parse.js";
import { is } from "../../ruby/tree.js";
import { writesSharedState } from "../planning/shared-state.js";
import { describeTree, nodesIn, statementsOf } from "../since/code.js";
import { digest, tag } from "./digest.js";
import { joinNames, namesIn, namesInTest, type Names } from "./names.js";
import { besidesCode, type Outline, type TestOutline } from "./outline.js";
import { descriptionOf, hasPlainArguments, isGroup, isLoop, isSetUp, isTest, isTestClass } from "./test-syntax.js";

/** What the classes, groups and loops around a statement add to the tests inside them. */
interface Around {
  readonly code: string;
  readonly names: Names;
  readonly inGroup: boolean;
}

/**
 * Outlines a file that has tests. Its parts are the tests, each with the `let`s and hooks around it. Code that runs as
 * the file loads can affect any test, so it is in the rest.
 */
export function outlineTests(file: ParsedFile): Outline {
  const [tests, groups, names] = [[] as TestOutline[], [] as Around[], [] as Names[]];
  const writingSetUp: string[] = [];
  const called = new Set(nodesIn(file.root).flatMap((node) => (is(node, "send") ? [node.method] : [])));
  const isOwnPart = (node: Node): boolean => isTest(node) && !(is(node, "def") && called.has(node.name));

  const describeBody = (body: Node | null, around: Around): string =>
    statementsOf(body)
      .map((node) => describeStatement(node, around))
      .join("");
  const describeStatement = (node: Node, around: Around): string => {
    if (isOwnPart(node)) {
      tests.push(outlineTest(node, around));
      return hasPlainArguments(node) ? "" : describeTree((node as Node<"block">).call);
    }
    if (isPlainRequire(node)) return "";
    if (around.inGroup && isSetUp(node) && hasPlainArguments(node)) {
      if (writes(node)) writingSetUp.push(tag(around.code + describeTree(node)));
      return "";
    }
    const body = is(node, "class", "module") || isGroup(node) || isLoop(node) ? node.body : null;
    // Inside a group, this may be a shared example, or a test under an `if`.
    const own = isGroup(node) ? [] : nodesIn(node, (inner) => inner === body);
    if (around.inGroup) groups.push({ ...around, names: namesInTest(own) });
    else names.push(namesIn(own));
    const head = describeTree(node, (inner) => inner === body);
    if (!body) return head;

    const inside = enter(node, around);
    if (inside.inGroup) groups.push(inside);
    const rest = describeBody(body, inside);
    return rest === "" && (isTestClass(node) || (isGroup(node) && hasPlainArguments(node))) ? "" : `${head}{${rest}}`;
  };

  const code = describeBody(file.root, { code: "", names: "", inGroup: false });
  const setUp = { code: tag(groups.map((it) => it.code).join()), names: joinNames(groups.map((it) => it.names)) };
  const besides = besidesCode(file);
  // A file that holds nothing but tests can come and go without a change to the rest. Its magic comments then count
  // as a part of each test.
  return {
    rest: code && digest(code + besides),
    names: joinNames(names),
    methods: [],
    writingSetUp,
    tests: tests.map((test) => ({ ...test, code: tag(test.code + besides) })),
    setUp: { ...setUp, code: tag(setUp.code + besides) },
  };
}

function enter(node: Node, around: Around): Around {
  const isNested = (inner: Node): boolean => isTest(inner) || isGroup(inner) || inner === descriptionOf(node);
  return {
    code: tag(around.code + describeTree(node, isNested) + describeTree(descriptionOf(node) ?? null)),
    names: joinNames([around.names, namesInTest(nodesIn(node, isNested))]),
    inGroup: is(node, "class", "module") ? false : around.inGroup || isGroup(node),
  };
}

function outlineTest(node: Node, around: Around): TestOutline {
  const { line, lastLine } = node.loc!.expression!;
  const description = descriptionOf(node);
  return {
    lines: [line, lastLine],
    code: around.code + describeTree(node),
    names: joinNames([around.names, namesInTest(nodesIn(node, (inner) => inner === description))]),
    writesSharedState: writes(node),
  };
}

function writes(node: Node): boolean {
  return writesSharedState({ node, expression: "", scope: "", name: "" });
}

/** What `require "spec_helper"` does shows in the list of loaded files, which the cache compares too. */
function isPlainRequire(node: Node): boolean {
  return is(node, "send") && /^require(_relative)?$/.test(node.method) && !node.receiver && is(node.args[0], "str");
}
