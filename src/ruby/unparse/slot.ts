/** How tightly a form binds, loosest first. */
export const RANK = {
  /** `a; b` */
  sequence: 0,
  /** `a if b`, `a, b = c` */
  statement: 1,
  /** `a and b` */
  words: 2,
  /** `not a`, `a in b` */
  not: 3,
  /** `foo a`, `return a` */
  command: 4,
  assignment: 5,
  ternary: 6,
  range: 7,
  or: 8,
  and: 9,
  equality: 10,
  comparison: 11,
  bitOr: 12,
  bitAnd: 13,
  shift: 14,
  sum: 15,
  product: 16,
  minus: 17,
  power: 18,
  /** `!a`, `~a`, `+a` */
  unary: 19,
  primary: 20,
} as const;

export type Rank = (typeof RANK)[keyof typeof RANK];

/** Nothing follows that `a = b` would absorb into its value, so an assignment needs no parentheses: `x && a = b`. */
export const TAIL = 1;
/** The statement ends here. */
export const ENDED = 2;
/** A bracket or a comma follows, so a range may be left open: `[1..]`. */
export const CLOSED = 4;
/**
 * A `do` block here would attach to an outer loop, or to an outer call without parentheses, as in `foo bar do … end`.
 */
export const NO_DO = 8;
/**
 * Right after `return` or the `foo` of `foo a`. There, `if` is read as a modifier, and `..` as following a range's
 * start.
 */
export const LEADING = 16;
/** Right before a `rescue` modifier. An assignment would absorb it: `a = b rescue c` means `a = (b rescue c)`. */
export const RESCUED = 32;

/** The positions in which some nodes are written in a special way. */
export type Role =
  | "value"
  /** `body` is a whole body. `clauses` is a body that may also have `rescue` and `ensure`. */
  | "body"
  | "clauses"
  /** Both follow `=`. In `assigned statement` the assignment is a statement, so `1, 2` and `foo 1` are valid too. */
  | "assigned"
  | "assigned statement"
  /** The last argument of a call, and the last element of an array, where pairs need no braces. */
  | "keywords"
  | "last element"
  | "elsif"
  /** The call that a block is given to. */
  | "callee"
  /** An array without its brackets, as after `rescue`. */
  | "listed"
  | "modifier clause"
  /** `target` is one item left of `=` in a multiple assignment, and `targets` is the whole list. */
  | "target"
  | "targets"
  | "parameter"
  | "block parameters"
  /** `base` is left of `**`, and `pinned` follows the `^` of a pattern. */
  | "base"
  | "pinned"
  /** `key:` */
  | "label"
  /** A name after `alias` or `undef`. */
  | "name"
  /**
   * In order: any pattern, an outermost one that needs no brackets, the one in `Const(…)`, a hash pattern's element.
   */
  | "pattern"
  | "top pattern"
  | "deconstruction"
  | "key pattern"
  /** `text` is a part of a string, a regexp or a heredoc, and `word` is an element of `%w[]`. */
  | "text"
  | "word";

/** The position of a child within its parent, which decides what can be written there without parentheses. */
export interface Slot {
  readonly rank: Rank;
  readonly flags: number;
  readonly role: Role;
  /** How the literal around it opens: `"`, `%q(`, `<<~A`. */
  readonly quote: string;
}

export function slot(rank: Rank, flags = 0, role: Role = "value", quote = ""): Slot {
  return { rank, flags, role, quote };
}

export function sameSlot(a: Slot, b: Slot): boolean {
  return a === b || (a.rank === b.rank && a.flags === b.flags && a.role === b.role && a.quote === b.quote);
}

export const BODY = slot(RANK.sequence, TAIL | ENDED, "body");
export const CLAUSES = slot(RANK.sequence, TAIL | ENDED, "clauses");
export const STATEMENT = slot(RANK.sequence, TAIL | ENDED);
export const ENCLOSED = slot(RANK.sequence, TAIL | CLOSED);
export const CONDITION = slot(RANK.words, TAIL | ENDED);
export const LOOP_CONDITION = slot(RANK.words, TAIL | ENDED | NO_DO);
export const ELEMENT = slot(RANK.assignment, TAIL | CLOSED);
/** The slot for a node that is not an expression, such as a `when` or a parameter. */
export const PART = slot(RANK.sequence);

/** The slot of the child with which its parent starts. */
export function first(outer: Slot, rank: Rank, role?: Role): Slot {
  return slot(rank, outer.flags & (NO_DO | LEADING), role);
}

/** The slot of the child with which its parent ends. */
export function last(outer: Slot, rank: Rank, role?: Role): Slot {
  return slot(rank, outer.flags & ~LEADING, role);
}

export function isPattern({ role }: Slot): boolean {
  return role.endsWith("pattern");
}
