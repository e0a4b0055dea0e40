import type { Node } from "../nodes.js";
import { field, is } from "../tree.js";
import { between, hole, primary, type Context, type Layout, type Part } from "./layout.js";
import { CLOSED, ELEMENT, LEADING, NO_DO, RANK, RESCUED, slot, TAIL, type Role, type Slot } from "./slot.js";

/** The fields that hold the child with which a node's text starts. */
const FIRST_FIELDS = ["receiver", "call", "left", "from", "scope", "target"];

/** The node whose token comes first: `a` in `a.b + c`. */
export function leftmost(node: Node): Node {
  for (;;) {
    while (is(node, "match_pattern", "match_pattern_p")) node = node.value;
    const isPrefix = node.type === "send" && /^[-+]@$|^[!~]$/.test(node.method) && !node.loc?.dot;
    const name =
      isPrefix || is(node, "defs", "sclass", "for") ? undefined : FIRST_FIELDS.find((one) => field(node, one));
    const next = name ? (field(node, name) as Node) : node.type === "if" && node.loc?.question ? node.condition : null;
    if (!next) return node;
    node = next;
  }
}

export function present(args: readonly Node[]): readonly Node[] {
  const isEmpty = (arg: Node): boolean => arg.type === "kwargs" && arg.elements.length === 0;
  return args.some(isEmpty) ? args.filter((arg) => !isEmpty(arg)) : args;
}

/** `a, b: 1, &c`. Each argument's slot is made from `base`; `closing` gives the flags of the very last. */
export function argumentList(
  args: readonly Node[],
  base: Slot,
  closing = base.flags,
  lastRole: Role = "keywords",
): Part[] {
  const lastValue = args.length - (args.at(-1)?.type === "block_pass" ? 2 : 1);
  return args.flatMap((arg, index) => {
    const flags = index === args.length - 1 ? closing : base.flags;
    const own = slot(
      args.length === 1 ? base.rank : RANK.assignment,
      index === 0 ? flags : flags & ~LEADING,
      index === lastValue ? lastRole : "value",
    );
    return index === 0 ? [hole(arg, own)] : [", ", hole(arg, own)];
  });
}

/** `(a, b)` */
export function parenthesized(args: readonly Node[]): Part[] {
  return between("(", argumentList(args, ELEMENT), ")");
}

/** ` a, b` after the name of a command call or of a jump. */
export function bare(args: readonly Node[], at: Context, flags: number, lastRole?: Role): Part[] {
  const outer = at.slot.flags;
  const own = flags | TAIL | LEADING | (outer & NO_DO);
  // An endless range needs a bracket or a comma after it. It has one in `foo(bar 1..)` and `x = bar 1.., 2`, but not at
  // the end of a statement.
  return [" ", ...argumentList(args, slot(RANK.command, own | CLOSED), own | (outer & ~RESCUED), lastRole)];
}

/** Whether the call was written as `foo a`, and still can be. */
function staysCommand(args: readonly Node[], at: Context): boolean {
  const { original } = at;
  if (!is(original, "send", "csend", "super", "yield") || original.loc!.begin || original.loc!.operator) return false;
  if (args.length === 0 || original.args.length === 0) return false;
  if (is(original, "send") && original.receiver && !original.loc!.dot) return false;
  if (!at.inOriginalSlot && at.slot.rank > RANK.command) return false;
  // Some first arguments need the call's parentheses: `foo {}` passes a block, `foo (a; b)` is an error, and `foo (a)`
  // parses, but its parentheses only look like an argument list.
  const opening = leftmost(args[0]!);
  return (
    opening === leftmost(original.args[0]!) || !is(opening, "hash", "begin", "forwarded_restarg", "forwarded_args")
  );
}

/** Writes a method name with its arguments. With `required`, it has parentheses even if there are no arguments. */
export function call(name: readonly Part[], given: readonly Node[], at: Context, required = false): Layout {
  const args = present(given);
  if (staysCommand(args, at)) return { rank: RANK.command, parts: [...name, ...bare(args, at, NO_DO)] };
  const { original } = at;
  const hadEmpty = is(original, "send", "csend", "yield") && original.args.length === 0 && !!original.loc!.begin;
  return primary(args.length > 0 || required || hadEmpty ? [...name, ...parenthesized(args)] : name);
}
