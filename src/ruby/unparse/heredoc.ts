import type { Node } from "../nodes.js";
import { interpolates } from "./escape.js";

const NO_STATEMENTS: readonly Node[] = [];

/** Whether only indentation precedes a part on its line. */
function startsLine(parts: readonly Node[], index: number): boolean {
  const previous = parts[index - 1];
  if (previous?.type !== "str") return !previous;
  return previous.value.endsWith("\n") || (previous.value.trim() === "" && startsLine(parts, index - 1));
}

/**
 * The parts to write into a heredoc's body when only its interpolations changed. If its text changed too, this gives
 * null and the heredoc becomes a quoted string, because new text could end the body early or change what `<<~` strips.
 */
export function heredocParts(
  node: Node<"dstr" | "dsym" | "xstr">,
  original: Node,
  marker: string,
): readonly Node[] | null {
  if (node.type !== original.type) return null;
  const before = (original as typeof node).parts;
  if (node.parts === before) return before;
  if (!interpolates(marker)) return null;
  const parts: Node[] = [];
  let next = 0;
  for (const [index, old] of before.entries()) {
    const part = node.parts[next];
    const dropped = node.parts.length - next < before.length - index && (!part?.loc || part.loc !== old.loc);
    if (old.type === "str" ? part !== old : !dropped && part?.type === "str") return null;
    if (!dropped) parts.push(node.parts[next++]!);
    // `<<~` strips the smallest indentation of its lines. An empty `#{}` keeps this line's indentation the same.
    else if (startsLine(before, index)) parts.push({ ...old, type: "begin", statements: NO_STATEMENTS });
  }
  return next === node.parts.length ? parts : null;
}
