import type { Node } from "../nodes.js";
import {
  between,
  CLOSE,
  hole,
  list,
  NEXT,
  OPEN,
  optional,
  primary,
  CLOSE_BRACE,
  token,
  type Context,
  type Layout,
} from "./layout.js";
import { BODY, CLAUSES, CLOSED, ENCLOSED, RANK, slot, STATEMENT } from "./slot.js";

function needsNoParentheses({ statements }: Node<"begin">, at: Context): boolean {
  const { role, rank } = at.slot;
  if (!at.editing) return statements.length > 1 && (role === "body" || role === "clauses");
  if (role === "pinned" || (at.original?.type === "begin" && at.written("begin") === "(")) return false;
  return (
    statements.length === 1 ||
    (rank === RANK.sequence && statements.length > 0) ||
    role === "body" ||
    role === "clauses"
  );
}

/** `a; b`, `(a; b)`, `#{a; b}` */
export function begin(node: Node<"begin">, at: Context): Layout {
  const { statements } = node;
  const { role } = at.slot;
  const separator = at.editing ? NEXT : "; ";
  if (role === "text") return primary(between("#{", list(statements, STATEMENT, separator, ENCLOSED), "}"));
  if (role.endsWith("pattern"))
    return primary(between("(", list(statements, slot(RANK.sequence, CLOSED, "pattern")), ")"));
  if (!needsNoParentheses(node, at))
    return primary(between("(", list(statements, STATEMENT, separator, ENCLOSED), ")"));
  if (statements.length === 1 && at.slot.rank > RANK.sequence) return primary([hole(statements[0]!, at.slot)]);
  return { rank: RANK.sequence, parts: list(statements, STATEMENT, NEXT), fits: true };
}

/** `begin … end` */
export function kwbegin({ statements }: Node<"kwbegin">): Layout {
  const guarded = statements.length === 1 && ["rescue", "ensure"].includes(statements[0]!.type);
  return primary(between("begin", [OPEN, ...list(statements, guarded ? CLAUSES : STATEMENT, NEXT), CLOSE], "end"));
}

/** `BEGIN { … }`, `END { … }` */
export function hook({ type, body }: Node<"preexe" | "postexe">): Layout {
  const keyword = token("keyword", type === "preexe" ? "BEGIN" : "END");
  return {
    rank: RANK.statement,
    parts: [keyword, " ", ...between("{", [OPEN, ...optional(body, BODY), CLOSE_BRACE], "}")],
  };
}
