import { basename, dirname, extname, relative, resolve } from "node:path";
import { CONFIG_FILES, lockfileOf, MUTANT_FILES } from "../../config/root.js";
import type { Node } from "../../ruby/nodes.js";
import { is } from "../../ruby/tree.js";
import { TEST_FOLDERS } from "../../subjects/files.js";
import { isWithin } from "../workers/sandbox/folders.js";
import { pathGems } from "../workers/sandbox/snapshot.js";
import type { Change } from "./changes.js";
import { describeTree, nodesIn } from "./code.js";
import type { ProjectFiles } from "./project-files.js";
import { AffectsAll } from "./reason.js";

/** What a project loads, or is built from, without its Ruby code naming the file. */
const SET_UP =
  /^(config\/|ext\/|db\/(schema\.rb|structure\.sql)$|config\.ru$|\.rspec$|\.ruby-version$|[^/]*\.gemspec$)/;
/** These count only if code names them, even among sources and tests. */
const RARELY_READ = /\.(md|rdoc|rbs|rbi)$|(^|\/)\.(keep|gitkeep|gitignore|rubocop\.yml)$|^app\/(assets|javascript)\//;
const RUBY = /(\.(rb|gemspec|rake|ru)|(^|\/)(Gemfile|Rakefile))$/;
const FIXTURE = /(^|\/)fixtures?\//;

/**
 * Looks at the changed files that are neither sources nor tests, and returns those that tests may read. It throws
 * `AffectsAll` for a file that the project itself loads or reads, as any subject may then act on its content.
 */
export function dataFiles(files: ProjectFiles): string[] {
  const setUp = setUpFiles(files);
  const data = files.changes.filter((change) => isData(change, files));
  for (const change of data) {
    const { path, isComparable } = change;
    const isOwn = files.isInSourceFolder(path) || SET_UP.test(path) || (!isComparable && files.isInTestFolder(path));
    // Rails loads every YAML fixture into the database, whether or not a test names it.
    const isTable = files.config.rails && files.isInTestFolder(path) && /\/fixtures\/(?!files\/).*\.yml$/.test(path);
    const isSetUp = setUp.some((each) => isWithin(each, path) || isWithin(path, each));
    if (((isOwn && !RARELY_READ.test(path)) || isTable || isSetUp) && !isOnlyWritten(change, files)) {
      throw new AffectsAll(`${path} changed, and any code may depend on it`);
    }
  }
  const paths = data.map(({ path }) => path);
  const outside = paths.filter((path) => !files.isInTestFolder(path));
  for (const source of outside.length > 0 ? files.project.files() : []) {
    const text = files.bytes(source, "now")?.toString() ?? "";
    const root = (): Node | null => files.parse(source, "now")?.root ?? null;
    const read = outside.find((path) => hintsOf(path).some((hint) => text.includes(hint)) && mayRead(root(), path));
    if (read) throw new AffectsAll(`${read} changed, and ${source} may read it`);
  }
  return paths;
}

/** A file in a test folder is there for some test, even if we find no code that names it. */
export function mustBeRead(path: string, files: ProjectFiles): boolean {
  return files.isInTestFolder(path) && !RARELY_READ.test(path);
}

/**
 * Whether a string or symbol in the code could lead to the file. For `spec/fixtures/order.json`, these do:
 * `"order.json"`, `:order`, `"*.json"` and `"spec/fixtures/#{name}"`. `"spec/fixtures/other.json"` does not.
 */
export function mayRead(code: Node | null, path: string): boolean {
  const [names, folders] = [[basename(path), stemOf(path)], foldersOf(path)];
  return pathsIn(code).some((steps) => {
    const last = steps.at(-1)!;
    if (names.includes(last)) return true;
    const isOtherFile = /^[^*{?]+\.\w+$/.test(last);
    const folder = steps.findLast((step) => /^[^*{?]+$/.test(step) && !/^\.+$/.test(step));
    if (isOtherFile) return false;
    return folder && !TEST_FOLDERS.includes(folder) ? folders.includes(folder) : matchesGlob(last, path);
  });
}

/** `Dir["#{__dir__}/*.json"]` names no folder. A glob of Ruby files loads code, which is compared by itself. */
function matchesGlob(glob: string, path: string): boolean {
  return TEST_FOLDERS.includes(path.split("/")[0]!) && !path.endsWith(".rb") && glob === `*${extname(path)}`;
}

const pathsByNode = new WeakMap<Node, string[][]>();

/** The strings and symbols that could be paths, each split at its slashes. */
function pathsIn(code: Node | null): string[][] {
  if (!code) return [];
  if (!pathsByNode.has(code)) {
    const texts = nodesIn(code).flatMap((node) => (is(node, "str", "sym") ? [node.value] : []));
    pathsByNode.set(
      code,
      texts.filter((text) => !/\n|:\/\//.test(text)).map((text) => text.split("/")),
    );
  }
  return pathsByNode.get(code)!;
}

/** A file that has none of these in its text cannot name the path. */
function hintsOf(path: string): string[] {
  return [stemOf(path), ...foldersOf(path)];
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

function isData({ path, isComparable }: Change, files: ProjectFiles): boolean {
  if (!isComparable || (path.endsWith(".rb") && files.isInTestFolder(path) && FIXTURE.test(path))) return true;
  if (!RUBY.test(path)) return true;
  const [now, before] = [files.parse(path, "now"), files.parse(path, "before")];
  // Ruby code can read the text after its `__END__`, which is in no tree.
  if (now && before && dataSection(now.source.bytes) !== dataSection(before.source.bytes)) return true;
  if (files.isSource(path) || files.isTestCode(path)) return false;
  return !now || !before || describeTree(now.root) !== describeTree(before.root);
}

function dataSection(bytes: Buffer): string {
  return /^__END__\r?$.*/ms.exec(bytes.toString("latin1"))?.[0].replaceAll("\r\n", "\n") ?? "";
}

/** The files and folders that the config, or the Gemfile, makes part of every test run. */
function setUpFiles({ config }: ProjectFiles): string[] {
  const { root, gemfile, includes, requires, plugins, afterFork, integration } = config;
  const bundle = gemfile ? [gemfile, lockfileOf(gemfile), ...pathGems(gemfile)] : [];
  const required = requires.flatMap((name) => [name, `${name}.rb`]);
  const named = [...CONFIG_FILES, ...MUTANT_FILES, ...required, ...plugins, ...(afterFork ? [afterFork] : [])];
  const outside = includes.filter((folder) => !isWithin(root, resolve(root, folder)));
  return [...bundle, ...named, ...outside, ...(integration === "rspec" ? [] : ["Rakefile"])]
    .filter((path) => !isWithin(resolve(root, path), root))
    .map((path) => relative(root, resolve(root, path)));
}

/** Bundler writes a lockfile where none is committed, and `changeling init` a config file. Neither changes a test. */
function isOnlyWritten({ path, before }: Change, { config: { root, gemfile } }: ProjectFiles): boolean {
  const written = [...CONFIG_FILES, ...(gemfile ? [relative(root, lockfileOf(gemfile))] : [])];
  return before === null && written.includes(path);
}
