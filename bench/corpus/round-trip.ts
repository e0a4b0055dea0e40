import { editsBetween, sameMeaning } from "../../src/ruby/changes.js";
import { applyEdits } from "../../src/ruby/edit.js";
import type { Node } from "../../src/ruby/nodes.js";
import { parse, type ParsedFile } from "../../src/ruby/parse.js";
import { sourceOf } from "../../src/ruby/source.js";
import { field, fieldsOf, sameTree } from "../../src/ruby/tree.js";
import { unparseFile } from "../../src/ruby/unparse/file.js";

/** A tree that shares no node with the original. */
function copy(node: Node, withRanges: boolean): Node {
  const child = (value: unknown): unknown => value && copy(value as Node, withRanges);
  const fields = fieldsOf(node.type).map(([name, kind]) => {
    const value = field(node, name);
    return [name, kind === "nodes" ? (value as Node[]).map(child) : kind.startsWith("node") ? child(value) : value];
  });
  return { type: node.type, ...Object.fromEntries(fields), ...(withRanges && { loc: node.loc }) } as Node;
}

export interface Trip {
  readonly result: ParsedFile;
  readonly same: boolean;
}

/** Unparses the tree without its ranges, so that nothing is left of the text, and parses the result. */
export function fromTree(file: ParsedFile): Trip {
  const result = parse(unparseFile({ ...file, root: file.root && copy(file.root, false) }), file.options);
  return { result, same: sameTree(result.root, file.root) };
}

/** Writes the file as a mutation is written, with the text at hand and every node counted as changed. */
export function fromText(file: ParsedFile): Trip {
  const { root, source, options } = file;
  const edits = root ? editsBetween(file, root, copy(root, true)) : [];
  const result = parse(sourceOf(applyEdits(source.bytes, edits), source.path), options);
  return { result, same: sameMeaning(result.root, root) };
}
