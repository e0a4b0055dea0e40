import { editsBetween, sameMeaning } from "../../../src/ruby/changes.js";
import { applyEdits } from "../../../src/ruby/edit.js";
import type { Node } from "../../../src/ruby/nodes.js";
import { parse, type ParsedFile } from "../../../src/ruby/parse.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { field, fieldsOf } from "../../../src/ruby/tree.js";

/** A copy of the tree with `replacement` in the place of `target`, sharing all else. Null removes it. */
export function replaced(root: Node, target: Node, replacement: Node | null): Node | null {
  if (root === target) return replacement;
  for (const [name, kind] of fieldsOf(root.type)) {
    const old = (kind === "nodes" ? field(root, name) : kind.startsWith("node") ? [field(root, name)] : []) as Node[];
    const now = old.map((child) => child && replaced(child, target, replacement));
    if (now.every((child, index) => child === old[index])) continue;
    return { ...root, [name]: kind === "nodes" ? now.filter(Boolean) : now[0] };
  }
  return root;
}

/** Makes the edits, and says whether the result has the intended tree and as many lines as before. */
export function outcome(file: ParsedFile, after: Node) {
  const edits = editsBetween(file, file.root!, after);
  const result = parse(sourceOf(applyEdits(file.source.bytes, edits)), file.options);
  const lines = ({ source }: ParsedFile) => source.lineAt(source.bytes.length);
  return {
    edits,
    bytes: result.source.bytes,
    text: result.source.text({ start: 0, end: result.source.bytes.length }),
    errors: result.diagnostics.map(({ message }) => message),
    meant: sameMeaning(result.root, after),
    sameLines: lines(result) === lines(file),
  };
}
