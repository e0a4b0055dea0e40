import type { Node } from "../nodes.js";
import { is } from "../tree.js";
import { between, CLOSE, hole, OPEN, optional, CLOSE_BRACE, type Context, type Layout, type Part } from "./layout.js";
import { hasClauses } from "./rescue.js";
import { BODY, CLAUSES, first, NO_DO, PART, RANK, slot } from "./slot.js";

type Block = Node<"block" | "numblock" | "itblock">;

const PARAMETERS = slot(RANK.sequence, 0, "block parameters");
const MULTILINE = [
  "begin",
  "kwbegin",
  "if",
  "case",
  "case_match",
  "while",
  "until",
  "for",
  "def",
  "defs",
  "class",
] as const;

function isMultiline(body: Node | null): boolean {
  return (
    is(body, ...MULTILINE, "rescue", "ensure") || (is(body, "block", "numblock", "itblock") && isMultiline(body.body))
  );
}

function takesDo({ body, call }: Block, at: Context): boolean {
  const free = call.type === "lambda" || !(at.slot.flags & NO_DO);
  if (hasClauses(body)) return true;
  if (!at.editing) return free && isMultiline(body);
  return at.written("begin") === "do" && (free || at.inOriginalSlot);
}

function parameters(node: Block, at: Context): Node | null {
  if (node.type !== "block" || node.params.type !== "args") return null;
  const asWritten = is(at.original, "block") && at.original.params === node.params && node.params.loc?.expression;
  return node.params.params.length > 0 || asWritten ? node.params : null;
}

/** `foo { |a| b }`, `foo do |a| b end`, `->(a) { b }` */
export function block(node: Block, at: Context): Layout {
  const { call, body } = node;
  const usesDo = takesDo(node, at);
  // In `foo a { b }` the block would go to `a`, so only a call with `do … end` can omit its parentheses.
  const mayBeCommand = usesDo && at.slot.rank <= RANK.command;
  const callee = hole(call, first(at.slot, mayBeCommand ? RANK.command : RANK.primary, "callee"));
  const params = parameters(node, at);
  const head = call.type === "lambda" ? [callee, ...optional(params, PART)] : [callee];
  const piped = call.type === "lambda" ? [] : optional(params, PARAMETERS, " ");
  const [open, close]: [Part, Part] =
    at.editing || isMultiline(body) ? [OPEN, usesDo ? CLOSE : CLOSE_BRACE] : [body ? " " : "", " "];
  const inside = [...piped, open, ...optional(body, usesDo ? CLAUSES : BODY), close];
  const parts = [...head, " ", ...(usesDo ? between("do", inside, "end") : between("{", inside, "}"))];
  return { rank: RANK.primary, parts, fits: !usesDo || call.type === "lambda" || !(at.slot.flags & NO_DO) };
}
