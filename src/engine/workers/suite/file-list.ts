import type { Node } from "../../../ruby/nodes.js";
import { is } from "../../../ruby/tree.js";
import { filesMatching } from "../../../subjects/files.js";

const LISTERS = new Set(["FileList", "Dir"]);
const SAME_ITEMS = new Set(["to_a", "freeze", "uniq", "flatten", "existing"]);

/** It is thrown if a value cannot be known without running the Rakefile. */
export class NotEvident extends Error {}

/** The strings that a piece of a Rakefile stands for: `%w[lib test]`, `FileList["test/*.rb"].exclude(/slow/)`. */
export function listed(node: Node | null | undefined, root: string): string[] {
  const all = (nodes: readonly Node[]): string[] => nodes.flatMap((each) => listed(each, root));
  if (is(node, "str")) return [node.value];
  if (is(node, "array")) return all(node.elements);
  if (is(node, "splat")) return listed(node.value, root);
  if (is(node, "begin") && node.statements.length === 1) return all(node.statements);
  if (!is(node, "send", "index")) throw new NotEvident();

  const { receiver, args } = node;
  if (is(receiver, "const") && LISTERS.has(receiver.name)) return expand(all(args), root);
  const method = is(node, "send") ? node.method : "[]";
  if (is(receiver, "const") && receiver.name === "File" && method === "join") return [all(args).join("/")];
  const items = listed(receiver, root);
  if (SAME_ITEMS.has(method)) return items;
  if (method === "sort") return items.sort();
  if (["+", "|", "<<", "include", "add"].includes(method)) return [...items, ...expand(all(args), root)];
  if (method === "-" || method === "exclude") return args.reduce((rest, arg) => without(rest, arg, root), items);
  throw new NotEvident();
}

/** Each pattern's files in turn, as Rake orders them. */
export function expand(patterns: readonly string[], root: string): string[] {
  return patterns.flatMap((pattern) =>
    /[*?[{]/.test(pattern) ? filesMatching(root, [pattern]) : [pattern.replace(/^\.\/(?=.)/, "")],
  );
}

function without(items: readonly string[], unwanted: Node, root: string): string[] {
  if (!is(unwanted, "regexp")) {
    const gone = new Set(expand(listed(unwanted, root), root));
    return items.filter((item) => !gone.has(item));
  }
  const source = unwanted.parts.flatMap((part) => listed(part, root)).join("");
  try {
    const pattern = new RegExp(source.replaceAll("\\A", "^").replace(/\\z/gi, "$$"));
    return items.filter((item) => !pattern.test(item));
  } catch {
    throw new NotEvident();
  }
}
