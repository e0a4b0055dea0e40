import { parse, type ParsedFile } from "../parse.js";
import { sourceOf, type Source } from "../source.js";
import { sameTree } from "../tree.js";
import { unparse } from "./unparse.js";

/**
 * Makes a whole file from its tree, as `changeling unparse` does. It is in UTF-8, unless that would change the tree:
 * `"\xC3\xA9"` is two bytes in a binary file, and `é` in UTF-8. It then keeps the original's encoding, and names it in
 * a magic comment.
 */
export function unparseFile({ root, source, options }: ParsedFile): Source {
  const code = root ? `${unparse(root)}\n` : "";
  const utf8 = sourceOf(code, source.path);
  if (source.encoding === "UTF-8") return utf8;
  const again = parse(utf8, options);
  if (again.diagnostics.length === 0 && sameTree(again.root, root)) return utf8;
  return sourceOf(`# encoding: ${source.encoding}\n${code}`, source.path);
}
