import { attachComments } from "./comments.js";
import { rangesOf } from "./locations.js";
import type { Node } from "./nodes.js";
import type { Comment, ParsedFile } from "./parse.js";
import type { Range } from "./source-map.js";
import { field, fieldsOf } from "./tree.js";

export interface CommentJson {
  readonly text: string;
  readonly range: Range;
}

/** A node's type, its children by name, the ranges that it has, and its comments if any. */
export interface NodeJson {
  readonly type: Node["type"];
  readonly loc: Readonly<Record<string, Range>>;
  readonly comments?: readonly CommentJson[];
  readonly [child: string]: unknown;
}

export interface TreeJson {
  readonly version: 1;
  readonly file: string;
  readonly encoding: string;
  readonly root: NodeJson | null;
  readonly comments: readonly CommentJson[];
}

function rangeJson({ start, end, line, column, lastLine, lastColumn }: Range): Range {
  return { start, end, line, column, lastLine, lastColumn };
}

function commentJson({ text, range }: Comment): CommentJson {
  return { text, range: rangeJson(range) };
}

/** A file's tree as plain data. A number that JSON would not keep exactly is a string. */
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
