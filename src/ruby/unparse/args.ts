import type { Node } from "../nodes.js";
import { between, hole, list, primary, token, type Context, type Layout, type Part } from "./layout.js";
import { CLOSED, RANK, slot, TAIL } from "./slot.js";

const PARAMETER = slot(RANK.assignment, TAIL | CLOSED, "parameter");
// A block parameter's default must be a single term: in `|a = b | c|`, the second `|` would end the parameters.
const BLOCK_PARAMETER = slot(RANK.primary, 0, "parameter");
const BARE_PARAMETER = slot(RANK.assignment, TAIL, "parameter");
const PREFIXES = { arg: "", shadowarg: "", restarg: "*", kwrestarg: "**", blockarg: "&" };

/** `(a, b = 1)`, `|a; b|` */
export function args({ params }: Node<"args">, at: Context): Layout {
  const piped = at.slot.role === "block parameters";
  const bare = !piped && !!at.original?.loc?.expression && !at.written("begin");
  const inner = piped ? BLOCK_PARAMETER : bare ? BARE_PARAMETER : PARAMETER;
  const own = params.filter((param) => param.type !== "shadowarg");
  const locals = params.filter((param) => param.type === "shadowarg");
  const parts: Part[] = list(own, inner);
  // `|a|` takes a whole array, and `|a,|` its first element.
  if (piped && own.length === 1 && (own[0]!.type === "arg" || own[0]!.type === "mlhs")) parts.push(",");
  if (locals.length > 0) parts.push("; ", ...list(locals, inner));
  if (!piped) return primary(bare ? parts : between("(", parts, ")"));
  return primary(params.length > 0 ? between("|", parts, "|") : ["||"]);
}

/** The only parameter of a block: `a` or `(a, b)`. */
export function procarg0({ params }: Node<"procarg0">, at: Context): Layout {
  const plain = params.length === 1 && params[0]!.type === "arg" && !at.written("begin");
  return primary(plain ? list(params, at.slot) : between("(", list(params, at.slot), ")"));
}

export function arg({ type, name }: Node<keyof typeof PREFIXES>): Layout {
  return primary(name ? [PREFIXES[type], token("name", name)] : [PREFIXES[type]]);
}

export function optarg({ name, value }: Node<"optarg">, at: Context): Layout {
  return primary([token("name", name), " ", token("operator", "="), " ", hole(value, { ...at.slot, role: "value" })]);
}

export function kwarg(node: Node<"kwarg" | "kwoptarg">, at: Context): Layout {
  const name = token("name", node.name);
  return primary(node.type === "kwarg" ? [name, ":"] : [name, ": ", hole(node.value, { ...at.slot, role: "value" })]);
}
