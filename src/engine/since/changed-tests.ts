import type { Node } from "../../ruby/nodes.js";
import type { ParsedFile } from "../../ruby/parse.js";
import { children, is } from "../../ruby/tree.js";
import type { KnownTest } from "../workers/protocol.js";
import { describeTree } from "../cache/digest.js";
import type { TestIndex } from "../status.js";

/**
 * The tests in `files` whose code is in none of `others`, the other version of those files. A test counts as changed with
 * its own code, and with the set-up code of any group around it.
 */
export function changedTests(
  tests: readonly KnownTest[],
  files: readonly ParsedFile[],
  others: readonly ParsedFile[],
): TestIndex[] {
  const known = new Set(others.flatMap((file) => [...contextsIn(file).values()]));
  const contexts = new Map(files.map((file) => [file.source.path, contextsIn(file)]));
  return tests.flatMap((test, index) => {
    const [, path, line] = /^(?:\.\/)?(.*):(\d+)$/.exec(test.location) ?? [];
    const written = contexts.get(path!);
    const context = written?.get(Number(line));
    // A shared example is written in another file, and a generated test has no lines of its own. We cannot compare
    // their code, so they count as changed whenever their file is.
    const changed = written ? !context || !known.has(context) : false;
    return changed || (path !== test.file && contexts.has(test.file)) ? [index] : [];
  });
}

const TEST_OR_GROUP = /^([xf]?(describe|context|feature|it|specify|example|scenario)|its|test|should)$/;

function isTestOrGroup(node: Node): boolean {
  if (is(node, "block")) return is(node.call, "send") && TEST_OR_GROUP.test(node.call.method);
  return is(node, "class", "module") || (is(node, "def") && node.name.startsWith("test"));
}

/**
 * Maps the first line of each test or group to a text to compare it by. That is the code of the groups around it and
 * then its own, each without the tests and groups inside.
 */
function contextsIn({ root }: ParsedFile): Map<number, string> {
  const contexts = new Map<number, string>();
  const own = (node: Node | null, top: Node | null): string =>
    describeTree(node, (inner) => (inner !== top && isTestOrGroup(inner) ? null : inner));
  const visit = (node: Node, around: string): void => {
    const context = isTestOrGroup(node) ? around + own(node, node) : around;
    if (isTestOrGroup(node)) contexts.set(node.loc!.expression!.line, context);
    for (const child of children(node)) visit(child, context);
  };
  if (root) visit(root, own(root, null));
  return contexts;
}
