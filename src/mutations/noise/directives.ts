import type { Node } from "../../ruby/nodes.js";
import type { Comment, ParsedFile } from "../../ruby/parse.js";
import type { Span } from "../../ruby/source-map.js";
import { descendants, is } from "../../ruby/tree.js";
import { isSignature } from "../../subjects/calls.js";

/** `# changeling:disable [operators] [-- reason]` */
export interface Directive {
  readonly line: number;
  /** `changeling:disable` or `mutant:disable` */
  readonly keyword: string;
  /** Operator names and families. An empty list means all operators. */
  readonly selectors: readonly string[];
  readonly reason: string;
  /** Whether the comment has its line to itself. */
  readonly alone: boolean;
  /**
   * The code that it disables entirely, if any: the node below the comment, or the definition that starts on its line.
   */
  readonly covers: Span | null;
}

const FORM = /#\s*(changeling|mutant):disable(?![\w-])(.*?)(?:(?:^|\s)--(.*)|#.*)?$/;

export function directivesIn(file: ParsedFile): Directive[] {
  return file.comments.flatMap((comment) => {
    const [, tool, list, reason] = (comment.text.startsWith("#") && FORM.exec(comment.text)) || [];
    if (!tool) return [];
    const { line, start } = comment.range;
    const alone = file.source.text({ start: file.source.lineStart(line), end: start }).trim() === "";
    // `mutant:disable` takes no operators, so any words after it are only a remark.
    const selectors = tool === "mutant" ? [] : list!.split(/[\s,]+/).filter(Boolean);
    const covers = alone ? codeBelow(comment, file) : definitionOn(line, file);
    return [{ line, keyword: `${tool}:disable`, selectors, reason: reason?.trim() ?? "", alone, covers }];
  });
}

/** The outermost node that starts right after the comment, skipping Sorbet `sig`s. Null at the end of a body. */
function codeBelow({ range }: Comment, { root, source, comments }: ParsedFile): Span | null {
  let position = range.end;
  for (const node of descendants(root!)) {
    const span = node.loc?.expression;
    if (!span || span.start < position || holdsStatements(node)) continue;
    let between = source.text({ start: position, end: span.start });
    for (const { text, range } of comments)
      if (range.start >= position && range.end <= span.start) between = between.replace(text, "");
    if (between.trim() !== "") continue;
    if (!isSignature(node)) return span;
    position = span.end;
  }
  return null;
}

/** These nodes start at the same offset as their first child. A comment above applies to that child only. */
function holdsStatements(node: Node): boolean {
  return (is(node, "begin") && !node.loc!.begin) || is(node, "rescue", "ensure", "kwargs", "args");
}

function definitionOn(line: number, { root }: ParsedFile): Span | null {
  for (const node of descendants(root!)) {
    if (node.loc?.expression?.line === line && isDefinition(node)) return node.loc.expression;
  }
  return null;
}

function isDefinition(node: Node): boolean {
  if (is(node, "block") && is(node.call, "send")) return /^define_(singleton_)?method$/.test(node.call.method);
  return is(node, "def", "defs", "casgn", "class", "module", "sclass");
}
