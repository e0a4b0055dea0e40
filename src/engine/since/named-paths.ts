import { basename, dirname, extname } from "node:path";
import type { Node } from "../../ruby/nodes.js";
import { is } from "../../ruby/tree.js";
import { TEST_FOLDERS } from "../../subjects/files.js";
import { nodesIn } from "./code.js";

/** A string or symbol that could be a path, split at its slashes. */
interface Literal {
  readonly steps: readonly string[];
  readonly isSymbol: boolean;
}

const WHOLE_FILE_NAME = /^[^*{?]+\.\w+$/;
const PLAIN_NAME = /^(?!\.+$)[^*{?]+$/;

/**
 * Whether a string or symbol in the code could lead to the file. For `spec/fixtures/order.json`, these do:
 * `"order.json"`, `:order`, `"*.json"` and `"spec/fixtures/#{name}"`. `"spec/fixtures/other.json"` does not.
 *
 * A file that is not among tests needs a clearer sign, or any `:index` would name `docs/index.md`.
 */
export function mayRead(code: Node | null, path: string): boolean {
  const [name, stem, folders] = [basename(path), stemOf(path), foldersOf(path)];
  const isFixture = folders.some((folder) => TEST_FOLDERS.includes(folder) || /^fixtures?$/.test(folder));
  const isRuby = path.endsWith(".rb");
  return literalsIn(code).some(({ steps, isSymbol }) => {
    const last = steps.at(-1)!;
    if (isSymbol && !isFixture) return false;
    if (last === name || (last === stem && (isFixture || isRuby))) return true;
    if (WHOLE_FILE_NAME.test(last)) return false;
    // The last step of `"fixtures/order_#{id}.json"` is the start of a name, and not a folder.
    const isStart = name.startsWith(last) && !folders.includes(last);
    const folder = (isStart ? steps.slice(0, -1) : steps).findLast((step) => PLAIN_NAME.test(step));
    if (folder && !TEST_FOLDERS.includes(folder))
      return folders.includes(folder) && (isFixture || steps.includes(folders[0]!));
    // `Dir["#{__dir__}/*.json"]` names no folder. A glob of Ruby files loads code, which is compared by itself.
    return isFixture && !isRuby && last === `*${extname(path)}`;
  });
}

/** A quick check ahead of parsing: code whose text fails it cannot name a file that is not among tests. */
export function mayMention(text: string, path: string): boolean {
  return [stemOf(path), ...foldersOf(path)].some((word) => text.includes(word));
}

const literals = new WeakMap<Node, Literal[]>();

function literalsIn(code: Node | null): Literal[] {
  if (!code) return [];
  const read = (node: Node): Literal[] =>
    is(node, "str", "sym") && !/\n|:\/\//.test(node.value)
      ? [{ steps: node.value.split("/"), isSymbol: is(node, "sym") }]
      : [];
  if (!literals.has(code)) literals.set(code, nodesIn(code).flatMap(read));
  return literals.get(code)!;
}

function stemOf(path: string): string {
  return basename(path).replace(/(?<=.)\..*/s, "");
}

/** A file elsewhere in the repository may be in a `lib/` too, so only the first of its folders tells it apart. */
function foldersOf(path: string): string[] {
  const folders = dirname(path)
    .split("/")
    .filter((step) => !/^\.+$/.test(step));
  return path.startsWith("../") ? folders.slice(0, 1) : folders;
}
