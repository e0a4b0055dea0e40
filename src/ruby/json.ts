import { attachComments } from "./comments.js";
import { rangesOf } from "./locations.js";
import type { Node, NodeType } from "./nodes.js";
import type { Comment, ParsedFile } from "./parse.js";
import type { Range } from "./source-map.js";
import { field, fieldsOf } from "./tree.js";

export interface CommentJson {
  /** The comment, with its `#` or `=begin`. */
  readonly text: string;
  /** Where it is. */
  readonly range: Range;
}

/**
 * A node. Beside these fields, it has its children under their names. A number that JSON would not keep exactly is a
 * string.
 */
export interface NodeJson {
  /** Its type, such as `send`. */
  readonly type: NodeType;
  /** The ranges that it has, by name. */
  readonly loc: Readonly<Record<string, Range>>;
  /** The comments that belong to it, if there are any. */
  readonly comments?: readonly CommentJson[];
  readonly [child: string]: unknown;
}

/** What `changeling parse --json` prints. */
export interface TreeJson {
  /** The version of this format. */
  readonly version: 1;
  /** The file's path, or `(eval)` for code from `-e`. */
  readonly file: string;
  /** Ruby's name for its encoding, in capitals. */
  readonly encoding: string;
  /** The tree, or null if there is no code. */
  readonly root: NodeJson | null;
  /** All comments of the file. */
  readonly comments: readonly CommentJson[];
}

function rangeJson({ start, end, line, column, lastLine, lastColumn }: Range): Range {
  return { start, end, line, column, lastLine, lastColumn };
}

function commentJson({ text, range }: Comment): CommentJson {
  return { text, range: rangeJson(range) };
}

/** Gives a file's tree as plain data, as `changeling parse --json` prints it. */
export function treeJson(file: ParsedFile): TreeJson {
  const attached = attachComments(file);

  function valueJson(value: unknown): unknown {
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
    if (Array.isArray(value)) return value.map(valueJson);
    return value !== null && typeof value === "object" ? nodeJson(value as Node) : value;
  }

  function nodeJson(node: Node): NodeJson {
    const children: Record<string, unknown> = {};
    for (const [name] of fieldsOf(node.type)) children[name] = valueJson(field(node, name));
    const loc = Object.fromEntries(rangesOf(node).map(([name, range]) => [name, rangeJson(range)]));
    const comments = attached.get(node)?.map(commentJson);
    return { type: node.type, ...children, loc, ...(comments && { comments }) };
  }

  const { source, root, comments } = file;
  return {
    version: 1,
    file: source.path,
    encoding: source.encoding,
    root: root && nodeJson(root),
    comments: comments.map(commentJson),
  };
}
