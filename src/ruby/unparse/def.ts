import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { assignedSlot, greedy } from "./assignment.js";
import { OPERAND } from "./defined.js";
import { CLOSE, HEAD, hole, list, optional, primary, token, type Context, type Layout, type Part } from "./layout.js";
import { hasClauses } from "./rescue.js";
import { CLAUSES, CONDITION, PART, RANK, slot } from "./slot.js";

const NIL: Node = { type: "nil" };
const NAME = slot(RANK.primary, 0, "name");
const PRIMARY = slot(RANK.primary);

function definition(head: readonly Part[], body: Node | null): Layout {
  return primary([...head, HEAD, ...optional(body, CLAUSES), CLOSE, token("end", "end")]);
}

/** `self.`, `(a + b).` */
function singleton(target: Node, at: Context): Part[] {
  const isName = is(target, "self", "nil", "true", "false", "lvar", "ivar", "cvar", "gvar");
  const isBare =
    (is(target, "const") && !target.scope) ||
    (is(target, "send") &&
      !target.receiver &&
      target.args.length === 0 &&
      /\w$/.test(target.method) &&
      !at.locals.has(target.method) &&
      !/^[A-Z]/.test(target.method));
  const dot = token("operator", ".");
  return isName || isBare ? [hole(target, PRIMARY), dot] : ["(", hole(target, OPERAND), ")", dot];
}

/** `def a(b) … end`, `def self.a = b` */
export function def(node: Node<"def" | "defs">, at: Context): Layout {
  const { params, body } = node;
  const owner = node.type === "defs" ? singleton(node.target, at) : [];
  const listed = params.type === "args" && (params.params.length > 0 || (at.editing && params.loc?.begin));
  const gap = listed && at.editing && params.loc?.expression && !params.loc.begin ? [" "] : [];
  const head = [
    token("keyword", "def"),
    " ",
    ...owner,
    token("name", node.name),
    ...gap,
    ...(listed ? [hole(params, PART)] : []),
  ];
  if (!at.written("assignment") || hasClauses(body)) return definition(head, body);
  const value = hole(body ?? NIL, assignedSlot(at.slot, "def"));
  return greedy([...head, " ", token("assignment", "="), " ", value], at.slot);
}

export function module({ name, body }: Node<"module">): Layout {
  return definition([token("keyword", "module"), " ", hole(name, PRIMARY)], body);
}

export function classOf({ name, superclass, body }: Node<"class">): Layout {
  const parent = optional(superclass, CONDITION, " ", token("operator", "<"), " ");
  return definition([token("keyword", "class"), " ", hole(name, PRIMARY), ...parent], body);
}

export function sclass({ target, body }: Node<"sclass">): Layout {
  return definition([token("keyword", "class"), " ", token("operator", "<<"), " ", hole(target, CONDITION)], body);
}

export function alias({ name, original }: Node<"alias">): Layout {
  return { rank: RANK.statement, parts: [token("keyword", "alias"), " ", ...list([name, original], NAME, " ")] };
}

export function undef({ names }: Node<"undef">): Layout {
  return { rank: RANK.statement, parts: [token("keyword", "undef"), " ", ...list(names, NAME)] };
}
