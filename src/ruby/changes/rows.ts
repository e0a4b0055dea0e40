import type { Node, NodeType } from "../nodes.js";
import { field } from "../tree.js";
import { isHole, type Part } from "../unparse/layout.js";
import { sameSlot } from "../unparse/slot.js";

/**
 * A method can have hundreds of statements, and a literal thousands of elements. We call the items of such a list its
 * rows. This names the field that holds them.
 */
const ROWS: Partial<Record<NodeType, string>> = {
  begin: "statements",
  kwbegin: "statements",
  array: "elements",
  hash: "elements",
  kwargs: "elements",
  case: "branches",
  case_match: "branches",
  when: "conditions",
  send: "args",
  csend: "args",
  index: "args",
};

/** A shorter list has too few rows to leave out. */
const LEAST_ROWS = 10;
/** In a shorter list, searching for the changed row costs less than noting it. */
const SEARCHED_ROWS = 200;

/** For a list that `withRow` made, the list that it was made from and the index of the change. */
const changes = new WeakMap<readonly Node[], readonly [from: readonly Node[], at: number]>();

/** A copy of a list with one row replaced or, for null, removed. `shorten` then need not search for that row. */
export function withRow(rows: readonly Node[], at: number, row: Node | null): Node[] {
  const copy = row ? rows.with(at, row) : rows.toSpliced(at, 1);
  if (rows.length >= SEARCHED_ROWS) changes.set(copy, [rows, at]);
  return copy;
}

/** The index of the only row that is replaced or removed. If none is, any index will do. Null if several are. */
function changedRow(was: readonly Node[], are: readonly Node[]): number | null {
  const known = changes.get(are);
  if (known?.[0] === was) return known[1];
  const dropped = was.length - are.length;
  if (dropped < 0 || dropped > 1) return null;
  let at = was === are ? was.length - 1 : 0;
  while (at < was.length - 1 && was[at] === are[at]) at++;
  for (let index = at + 1; index < was.length; index++) if (was[index] !== are[index - dropped]) return null;
  return at;
}

/** A node before and after a change, both without the same rows. */
export interface Shortened {
  readonly before: Node;
  readonly after: Node;
  /** An unchanged row that is written in the same way as those that are left out. */
  readonly sample: Node;
}

/**
 * Writing all the rows of a list again for a change to each of them would take quadratic time. So this keeps only the
 * changed row, its neighbours and the ends of the list. The rows that are left out then count as part of the text
 * between two rows, which is copied. Null if the list is short, or if more than one row has changed.
 */
export function shorten(before: Node, after: Node): Shortened | null {
  const name = ROWS[before.type];
  if (!name || before.type !== after.type) return null;
  const [was, are] = [field(before, name) as Node[], field(after, name) as Node[]];
  const at = was.length < LEAST_ROWS ? null : changedRow(was, are);
  if (at === null) return null;

  const sample = at > 2 ? 1 : at + 2;
  // In `call(a, b, key: 1, &block)`, dropping one of the last arguments changes how the two before it may be written.
  const wanted = [0, sample, at - 1, at, at + 1, was.length - 3, was.length - 2, was.length - 1];
  const kept = [...new Set(wanted)].filter((index) => index in was).sort((a, b) => a - b);
  const changed = kept.flatMap((index) => (index !== at ? was[index]! : are.length < was.length ? [] : are[at]!));
  return {
    before: { ...before, [name]: kept.map((index) => was[index]!) },
    after: { ...after, [name]: changed },
    sample: was[sample]!,
  };
}

/** When `%w[a b]` becomes `["a", nil]`, every row is written in a new way, so none may be left out. */
export function writesRowsAlike(was: readonly Part[], now: readonly Part[], sample: Node): boolean {
  const [old, fresh] = [was, now].map((parts) => {
    const index = parts.findIndex((part) => isHole(part) && part.node === sample);
    const hole = parts[index];
    return hole && isHole(hole) ? { slot: hole.slot, separator: parts[index + 1] } : null;
  });
  return !!old && !!fresh && sameSlot(old.slot, fresh.slot) && old.separator === fresh.separator;
}
