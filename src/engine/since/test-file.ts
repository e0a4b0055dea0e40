import type { Node } from "../../ruby/nodes.js";
import type { ParsedFile } from "../../ruby/parse.js";
import { children, is } from "../../ruby/tree.js";
import { callOf, describeTree, isRequire, namesIn, nodesIn, statementsOf } from "./code.js";
import { GROUP, TEST } from "../test-names.js";

/** A test, a group of tests, or the file around them. */
export interface Context {
  readonly node: Node;
  readonly around: Context | null;
  readonly isTest: boolean;
  /** The code of the groups around it and then its own, each without the tests and groups inside. */
  readonly text: string;
}

/** A statement at the top of a test file or a support file. Other files can use what it defines. */
export interface Part {
  readonly path: string;
  readonly node: Node;
  /** Its code without the tests inside. */
  readonly text: string;
  readonly names: ReadonlySet<string>;
  /** The names of its classes, constants, helper methods, shared groups, matchers and factories. */
  readonly defines: readonly string[];
  /** The last names of the classes that it inherits from and the modules that it mixes in. */
  readonly inherits: readonly string[];
  /** Whether it can act on tests that do not name it, as `RSpec.configure` can. */
  readonly isGlobal: boolean;
}

/** The structure of a test file or a support file. */
export interface TestFile {
  readonly contexts: readonly Context[];
  readonly parts: readonly Part[];
  /** Whether it only serves other files, and has no tests of its own to run. */
  readonly isSupport: boolean;
}

const DEFINER = /^(shared_(examples|examples_for|context)|define|matcher|factory)$/;

export function readTestFile({ root, source }: ParsedFile): TestFile {
  const statements = topStatements(root);
  const isSupport = !isNamedAsTest(source.path) && !statements.some(runsTests);
  const parts = statements.map((node): Part => {
    const nodes = nodesIn(node, isTest);
    const defines = [...(is(node, "def") ? [node.name] : []), ...nodes.flatMap(definedBy)];
    const text = describeTree(node, isTest);
    const [inherits, isGlobal] = [nodes.flatMap(inheritedBy), !runsTests(node) && actsOnAll(node, isSupport)];
    return { path: source.path, node, text, names: namesIn(node), defines, inherits, isGlobal };
  });
  return { contexts: root ? contextsIn(root) : [], parts, isSupport };
}

/** The names in the code of a test or group, and in the set-up code around it. */
export function namesOf(context: Context | null): string[] {
  return context ? [...namesIn(context.node, isTestOrGroup), ...namesOf(context.around)] : [];
}

/** `book_spec.rb` and `test_book.rb` are, but not `test_helper.rb` or `support/shared_spec.rb`. */
export function isNamedAsTest(path: string): boolean {
  return (
    /(^|\/)((test|spec|tc)_[^/]*|[^/]*_(test|spec)|tests?)\.rb$/.test(path) && !/helpers?\.rb$|\/support\//.test(path)
  );
}

function isTest(node: Node): boolean {
  return is(node, "def") ? node.name.startsWith("test") : isBlockOf(TEST, node);
}

/** A class with no test in it, such as a fake, is set-up code like any other. */
function isTestOrGroup(node: Node): boolean {
  if (isTest(node) || isBlockOf(GROUP, node)) return true;
  return is(node, "class", "module") && nodesIn(node).some(isTest);
}

function isBlockOf(methods: RegExp, node: Node): boolean {
  return !is(node, "send") && methods.test(callOf(node)?.method ?? "");
}

function contextsIn(root: Node): Context[] {
  const top: Node = { type: "begin", statements: [root] };
  const contexts: Context[] = [];
  const visit = (node: Node, around: Context | null): void => {
    const opens = node === top || isTestOrGroup(node);
    const text = opens ? (around?.text ?? "") + describeTree(node, isTestOrGroup) : "";
    if (opens) contexts.push({ node, around, isTest: isTest(node), text });
    const inside = opens ? contexts.at(-1)! : around;
    for (const child of children(node)) visit(child, inside);
  };
  visit(top, null);
  return contexts;
}

/** `module Shop` around a test class, and `FactoryBot.define` around factories, only hold what is in them. */
function topStatements(body: Node | null): Node[] {
  return statementsOf(body).flatMap((node) => {
    const receiver = callOf(node)?.receiver;
    if (is(node, "block") && is(receiver, "const") && receiver.name === "FactoryBot") return topStatements(node.body);
    if (!is(node, "module", "class") || (is(node, "class") && node.superclass) || !node.body) return [node];
    const isNamespace = statementsOf(node.body).every(
      (inner) => is(inner, "module", "class") || isBlockOf(GROUP, inner),
    );
    return isNamespace ? topStatements(node.body) : [node];
  });
}

/** Shared examples and a module's tests run only where other code includes them. */
function runsTests(node: Node): boolean {
  if (isBlockOf(DEFINER, node) || is(node, "def")) return false;
  const nodes = nodesIn(node);
  if (nodes.some((inner) => isBlockOf(GROUP, inner))) return true;
  return nodes.some((inner) => is(inner, "class") && nodesIn(inner).some(isTest));
}

function actsOnAll(node: Node, isSupport: boolean): boolean {
  // In a support file, a class with no superclass may reopen any class, as `class Minitest::Test` does.
  if (is(node, "class")) return isSupport && !node.superclass;
  if (is(node, "module", "def", "casgn")) return false;
  // RSpec includes a shared context that has metadata in every group with that metadata.
  const call = callOf(node);
  if (definedBy(node).length > 0) return call!.method.startsWith("shared") && call!.args.length > 1;
  const isLoadPath = is(call?.receiver, "gvar");
  return isSupport || !(isRequire(node) || isLoadPath || is(node, "lvasgn"));
}

function definedBy(node: Node): string[] {
  if (is(node, "casgn")) return [node.name];
  if (is(node, "class", "module")) return is(node.name, "const") ? [node.name.name] : [];
  if (!isBlockOf(DEFINER, node) || !is(callOf(node)!.args[0], "str", "sym")) return [];
  // The options of a factory can give it more names, as in `aliases: [:author]`.
  const [name, ...options] = callOf(node)!.args;
  const aliases = options
    .flatMap((option) => nodesIn(option))
    .flatMap((each) => (is(each, "array") ? each.elements : []));
  return [name, ...aliases].flatMap((each) => (is(each, "str", "sym") ? [each.value] : []));
}

function inheritedBy(node: Node): string[] {
  const isMixin = is(node, "send") && ["include", "prepend", "extend"].includes(node.method);
  const parents = is(node, "class") ? [node.superclass] : isMixin ? node.args : [];
  return parents.flatMap((parent) => (is(parent, "const") ? [parent.name] : []));
}
