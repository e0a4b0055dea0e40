import type { Node } from "../nodes.js";
import { children, field, fieldsOf, is } from "../tree.js";

/**
 * We call an array or hash with at least this many elements a table, and its elements rows. Rebuilding the whole table
 * for a change to each row would take quadratic time.
 */
export const TABLE_ROWS = 40;

/** A change to one row of a table, between two rows that stay. */
export interface RowChange {
  readonly table: Node;
  readonly rows: readonly [above: Node, row: Node, below: Node];
  /** Null if the row is dropped. */
  readonly now: Node | null;
}

/**
 * If two trees differ in only one row of a table, finds that row. The code outside the table's brackets cannot depend
 * on such a change.
 */
export function rowChangeIn(before: Node, after: Node, least = TABLE_ROWS): RowChange | null {
  for (let [old, now] = [before, after]; old.loc === now.loc && old.type === now.type && hasSameValues(old, now);) {
    const [was, are] = [children(old), children(now)];
    const at = was.findIndex((child, index) => child !== are[index]);
    const dropped = was.length - are.length;
    if (at < 0 || dropped < 0 || dropped > 1) break;
    if (!was.every((child, index) => index <= at || child === are[index - dropped])) break;
    const [above, row, below] = [was[at - 1], was[at]!, was[at + 1]];
    if (above && below && was.length >= least && keepsItsBrackets(old, dropped > 0))
      return { table: old, rows: [above, row, below], now: dropped ? null : are[at]! };
    if (dropped) break;
    [old, now] = [row, are[at]!];
  }
  return null;
}

/** `%w[a b]` must be rewritten as `["a", nil]` if an element stops being a word. Dropping an element is always safe. */
function keepsItsBrackets(list: Node, onlyLoses: boolean): boolean {
  const opening = is(list, "array", "hash") ? list.loc!.begin : null;
  return !!opening && (onlyLoses || opening.end - opening.start === 1);
}

/** Whether two nodes of one type have the same names and values, and have children in the same fields. */
function hasSameValues(old: Node, now: Node): boolean {
  return fieldsOf(old.type).every(([name, kind]) => {
    const [was, value] = [field(old, name), field(now, name)];
    if (kind === "nodes") return is(old, "array", "hash") || (was as Node[]).length === (value as Node[]).length;
    return kind === "node" || kind === "node?" ? !was === !value : was === value;
  });
}
