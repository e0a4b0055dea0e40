import type { Node } from "./nodes.js";
import type { Comment, ParsedFile } from "./parse.js";
import type { Range } from "./source-map.js";
import { children } from "./tree.js";

/** A file may start with a shebang and magic comments, in this order. They are not attached to any node. */
const DIRECTIVES = [
  /^#!/,
  /^#\s*(-\*-|)\s*(frozen_string_literal|warn_indent|warn_past_scope):.*\1$/,
  /[\s#](en)?coding\s*[:=]\s*[\w-]/,
];

function placedChildren(node: Node): { child: Node; range: Range }[] {
  return children(node)
    .flatMap((child) => (child.loc?.expression ? [{ child, range: child.loc.expression }] : []))
    .sort((a, b) => a.range.start - b.range.start);
}

/**
 * Gives the comments of each node that has any, by the rules of the `parser` gem. A comment belongs to the outermost
 * node that follows it, or else to the first that ends on its line, or else to the innermost around it. A shebang and
 * magic comments belong to none.
 */
export function attachComments({ root, comments }: Pick<ParsedFile, "root" | "comments">): Map<Node, Comment[]> {
  const attached = new Map<Node, Comment[]>();
  let next = 0;
  for (const directive of DIRECTIVES) if (directive.test(comments[next]?.text ?? "")) next++;

  function take(node: Node, belongs: (comment: Range) => boolean): void {
    for (let comment = comments[next]; comment && belongs(comment.range); comment = comments[++next]) {
      if (!attached.has(node)) attached.set(node, []);
      attached.get(node)!.push(comment);
    }
  }

  function visit(node: Node, range: Range): void {
    if (node.type !== "begin") take(node, ({ end }) => end <= range.start);
    const waiting = comments[next];
    if (!waiting || (waiting.range.line > range.lastLine && !node.loc!.heredoc_body)) return;
    for (const placed of placedChildren(node)) visit(placed.child, placed.range);
    take(node, ({ end, line }) => end <= range.end || line === range.lastLine);
  }

  if (root?.loc?.expression) visit(root, root.loc.expression);
  return attached;
}
