import type { Node } from "./nodes.js";
import { children } from "./tree.js";

const MEGABYTE = 1024 * 1024;

export const LIMITS = {
  /** Bytes in one file. */
  size: 10 * MEGABYTE,
  /**
   * Levels of brackets, blocks and the like. Prism's stack size sets this limit, so it varies a little by construct.
   */
  nesting: 100,
  /** Levels of the tree, limited so that a recursive walk fits Node's stack. Each call in `a.b.c` is one level. */
  depth: 1000,
} as const;

export const PAST_LIMIT = {
  size: `the file is larger than the limit of ${LIMITS.size / MEGABYTE} MB; split it, or leave it out`,
  nesting: `the code is nested too deeply: the limit on nesting is about ${LIMITS.nesting} levels; move the inner part to a method`,
  depth:
    `the code is nested too deeply: the limit on nesting is ${LIMITS.depth} levels of the tree, where each link of ` +
    "a chain of calls, operators or `elsif` is a level; split the chain",
} as const;

/** A node that lies deeper than the limit, if there is one. */
export function tooDeep(root: Node): Node | undefined {
  let level = [root];
  for (let depth = 0; depth < LIMITS.depth && level.length > 0; depth++) level = level.flatMap(children);
  return level[0];
}
