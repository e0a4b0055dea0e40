import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { otherwise } from "./if.js";
import { CLAUSE, CLOSE, AFTER_ELSE, HEAD, hole, list, optional, primary, THEN, token } from "./layout.js";
import type { Context, Layout } from "./layout.js";
import { BODY, CONDITION, ELEMENT, ENDED, PART, RANK, slot, TAIL } from "./slot.js";

const LAST_CONDITION = slot(RANK.assignment, TAIL | ENDED);

/** `case … when …` and `case … in …` */
export function caseOf(node: Node<"case" | "case_match">, at: Context): Layout {
  const { value, branches, alternative } = node;
  // In `case a in b`, the `in` starts a branch, so a value that is itself `a in b` needs parentheses.
  const valueSlot = value?.type === "match_pattern_p" ? ELEMENT : CONDITION;
  const head = [token("keyword", "case"), ...optional(value, valueSlot, " "), HEAD];
  const wasEmpty = is(at.original, "case") && !at.original.alternative;
  const rest =
    alternative?.type === "empty_else"
      ? [CLAUSE, token("else", "else"), AFTER_ELSE]
      : otherwise(alternative, wasEmpty, at);
  const clauses = branches.flatMap((branch) => [CLAUSE, hole(branch, PART)]);
  return primary([...head, ...clauses, ...rest, CLOSE, token("end", "end")]);
}

export function when({ conditions, body }: Node<"when">): Layout {
  const head = [token("keyword", "when"), " ", ...list(conditions, ELEMENT, ", ", LAST_CONDITION)];
  return primary([...head, THEN, ...optional(body, BODY)]);
}

export function inPattern({ pattern, guard, body }: Node<"in_pattern">): Layout {
  const head = [token("keyword", "in"), " ", hole(pattern, slot(RANK.sequence, guard ? 0 : ENDED, "top pattern"))];
  return primary([...head, ...optional(guard, PART, " "), THEN, ...optional(body, BODY)]);
}

export function guard({ type, condition }: Node<"if_guard" | "unless_guard">): Layout {
  return primary([token("keyword", type === "if_guard" ? "if" : "unless"), " ", hole(condition, CONDITION)]);
}
