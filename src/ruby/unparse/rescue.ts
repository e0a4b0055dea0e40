import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { LISTED } from "./array.js";
import { TARGET } from "./assignment.js";
import { otherwise } from "./if.js";
import { CLAUSE, CLOSE, AFTER_ELSE, hole, OPEN, optional, primary, THEN, token } from "./layout.js";
import type { Context, Layout, Part } from "./layout.js";
import { BODY, CLAUSES, last, LEADING, NO_DO, PART, RANK, RESCUED, slot, TAIL } from "./slot.js";

const NIL: Node = { type: "nil" };
// An `if` just after `rescue` would be a modifier.
const EXCEPTIONS = { ...LISTED, flags: LEADING };

/** Whether it has the shape of `a rescue b`. */
function canBeModifier({ clauses: [clause, ...others], alternative }: Node<"rescue">): boolean {
  return clause?.type === "resbody" && !clause.exceptions && !clause.target && others.length === 0 && !alternative;
}

/** Whether the body of a block has a `rescue` or an `ensure` that only `do … end` can hold. */
export function hasClauses(body: Node | null): boolean {
  if (body?.type !== "rescue") return body?.type === "ensure";
  return !canBeModifier(body) || !body.body || !(body.clauses[0] as Node<"resbody">).body;
}

/** In a `def` or a `do` block, the clauses share its `end`. Anywhere else they are wrapped in `begin … end`. */
function withinBegin(parts: readonly Part[], at: Context): Layout {
  return primary(at.slot.role === "clauses" ? parts : ["begin", OPEN, ...parts, CLOSE, "end"]);
}

/** A `rescue` clause has a `;` or a line break before it, but the modifier in `a rescue b` has neither. */
function wasModifier({ original, written }: Context): boolean {
  if (original?.type !== "rescue" || !original.body || hasClauses(original)) return false;
  const gap = { start: original.body.loc!.expression!.end, end: original.clauses[0]!.loc!.keyword!.start };
  return !/;|(?<!\\\r?)\n/.test(written(gap)!);
}

function modifier(node: Node<"rescue">, at: Context): Layout {
  const assigned = at.slot.role.startsWith("assigned");
  const [bodyRank, fallbackRank] = assigned ? [at.slot.rank, RANK.assignment] : [RANK.statement, RANK.words];
  const body = hole(node.body ?? NIL, slot(bodyRank, (at.slot.flags & (NO_DO | LEADING)) | RESCUED | TAIL));
  const parts = [body, " ", hole(node.clauses[0]!, last(at.slot, fallbackRank, "modifier clause"))];
  return { rank: RANK.statement, parts, fits: assigned || at.slot.rank <= RANK.statement };
}

export function rescue(node: Node<"rescue">, at: Context): Layout {
  const { body, clauses, alternative } = node;
  if (clauses.length === 0) {
    const statements = [body, alternative].filter((part) => part !== null);
    return { rank: RANK.primary, parts: [hole({ type: "begin", statements }, at.slot)] };
  }
  const isOneLine = at.original ? wasModifier(at) : at.slot.role !== "clauses" && !hasClauses(node);
  if (isOneLine && canBeModifier(node)) return modifier(node, at);
  const wasEmpty = at.original?.type === "rescue" && !at.original.alternative;
  const handlers = clauses.flatMap((clause) => [CLAUSE, hole(clause, PART)]);
  return withinBegin([...optional(body, BODY), ...handlers, ...otherwise(alternative, wasEmpty, at)], at);
}

/** `rescue A, B => error then …` */
export function resbody({ exceptions, target, body }: Node<"resbody">, at: Context): Layout {
  const keyword = token("keyword", "rescue");
  if (at.slot.role === "modifier clause") {
    // After a statement, the `rescue` modifier accepts another statement such as `a, b = c`, unless that has a
    // modifier.
    const isStatement = at.slot.rank === RANK.words && is(body, "masgn", "alias", "undef", "postexe");
    return primary([keyword, " ", hole(body ?? NIL, last(at.slot, isStatement ? RANK.statement : at.slot.rank))]);
  }
  const listed = exceptions?.type === "array" && exceptions.elements.length === 0 ? null : exceptions;
  const variable = optional(target, TARGET, " ", token("assoc", "=>"), " ");
  return primary([keyword, ...optional(listed, EXCEPTIONS, " "), ...variable, THEN, ...optional(body, BODY)]);
}

export function ensure({ body, cleanup }: Node<"ensure">, at: Context): Layout {
  const inside = optional(body, body?.type === "rescue" ? CLAUSES : BODY);
  return withinBegin([...inside, CLAUSE, token("keyword", "ensure"), AFTER_ELSE, ...optional(cleanup, BODY)], at);
}
