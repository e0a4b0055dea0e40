import type { Edit } from "../../ruby/edit.js";
import type { Node } from "../../ruby/nodes.js";
import { descendants, is } from "../../ruby/tree.js";
import { needsConditionContext } from "./regions.js";

export const TURN = "::ChangelingAgent::Endless.turn;";

/**
 * A `while`, an `until` and a `loop` can go on for ever, so we count their turns (endless.rb). This returns the
 * condition of the first two, which is to follow the counter in parentheses.
 */
export function countedCondition(node: Node): Node | null {
  if (!is(node, "while", "until", "while_post", "until_post")) return null;
  return needsConditionContext(node.condition) ? null : node.condition;
}

/** For `loop do`, this returns the place after `do`, where the counter goes. */
export function countedBlockStart(node: Node): number | null {
  if (!is(node, "block") || !is(node.call, "send") || node.call.receiver || node.call.method !== "loop") return null;
  return node.params?.loc?.expression ? null : node.loc!.begin!.end;
}

/** Adds the counters of a method's loops to a mutation's edits. A loop whose head is rewritten goes without one. */
export function withTurns(method: Node, edits: readonly Edit[]): Edit[] {
  const at = (place: number, text: string): Edit => ({ start: place, end: place, bytes: Buffer.from(text) });
  const isFree = (...places: number[]): boolean =>
    places.every((place) => edits.every(({ start, end }) => place <= start || place >= end));
  const [opening, closing]: [Edit[], Edit[]] = [[], []];
  for (const node of descendants(method)) {
    const [condition, block] = [countedCondition(node)?.loc?.expression, countedBlockStart(node)];
    if (block !== null && isFree(block - 1, block) && !edits.some(({ end }) => end === block)) {
      opening.push(at(block, ` ${TURN}`));
    }
    if (!condition || !isFree(condition.start, condition.end)) continue;
    const crosses = ({ start, end }: Edit): boolean =>
      (start < condition.start && end >= condition.start) || (end > condition.end && start <= condition.end);
    if (edits.some(crosses)) continue;
    opening.push(at(condition.start, `((${TURN}`));
    closing.push(at(condition.end, "))"));
  }
  return [...opening, ...edits, ...closing];
}
