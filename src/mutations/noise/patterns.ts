import type { Node } from "../../ruby/nodes.js";
import type { ParsedFile } from "../../ruby/parse.js";
import { descendants } from "../../ruby/tree.js";

/** Gives the reason to ignore the changes to a node of one file, if a pattern matches it or an enclosing node. */
export type PatternNoise = (node: Node) => string | undefined;

/** Throws a UsageError for a pattern that is not valid XPath. */
export async function loadPatterns(patterns: readonly string[]): Promise<(file: ParsedFile) => PatternNoise> {
  if (patterns.length === 0) return () => () => undefined;
  const { query } = await import("../../ruby/query.js");
  for (const pattern of patterns) query(pattern, null);
  return ({ root }) => {
    const reasons = new Map<Node, string>();
    for (const pattern of patterns) {
      for (const match of query(pattern, root)) {
        if (reasons.has(match)) continue;
        for (const node of descendants(match)) if (!reasons.has(node)) reasons.set(node, `the pattern ${pattern}`);
      }
    }
    return (node) => reasons.get(node);
  };
}
