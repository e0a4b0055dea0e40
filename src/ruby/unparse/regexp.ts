import type { Node } from "../nodes.js";
import { contents } from "./dstr.js";
import { closerOf } from "./escape.js";
import { between, hole, primary, token, type Context, type Layout } from "./layout.js";
import { first, last, LEADING, PART, RANK } from "./slot.js";

const QUOTES = ["/", "%r{", "%r!", "%r~", '%r"', "%r'", "%r%", "%r,", "%r;", "%r`", "%r(", "%r["];
/** These metacharacters keep their backslash when they are also the delimiter. */
const SPECIAL = "$()*+.<>?[]^{|}";

/** Whether the source, put between these delimiters, is read back as it is. */
function holds(quote: string, source: string): boolean {
  const [opener, closer] = [quote.slice(-1), closerOf(quote)];
  let depth = 0;
  for (const [found] of source.matchAll(/\\[^]|\W/g)) {
    if (found === `\\${closer}` && !SPECIAL.includes(closer)) return false;
    if (found === closer && opener === closer && SPECIAL.includes(closer)) return false;
    if (opener !== closer) depth += Number(found === opener) - Number(found === closer);
    if (depth < 0) return false;
  }
  return depth === 0;
}

/** `/a#{b}/i` */
export function regexp(node: Node<"regexp">, at: Context): Layout {
  const own = at.original?.type === "regexp" ? at.written("begin") : null;
  const source = node.parts.map((part) => (part.type === "str" ? part.value : " ")).join("");
  // After a call without parentheses, Ruby reads `foo / a/` and `foo /=a/` as division, so those need `%r`.
  const usual = /^[\s=]/.test(source) ? QUOTES.slice(1) : QUOTES;
  const keeps =
    own &&
    (node === at.original || (holds(own, source) && (own !== "/" || usual === QUOTES || !(at.slot.flags & LEADING))));
  const quote = keeps ? own : (usual.find((candidate) => holds(candidate, source)) ?? "/");
  const parts = between(quote, contents(node.parts, quote, at), closerOf(quote));
  return { ...primary([...parts, hole(node.options, PART)]), quoted: true };
}

export function regopt(node: Node<"regopt">): Layout {
  return primary([node.flags.join("")]);
}

/** `if /a/` */
export function matchCurrentLine(node: Node<"match_current_line">, at: Context): Layout {
  return primary([hole(node.regexp, at.slot)]);
}

/** `/(?<a>.)/ =~ b` */
export function matchWithLvasgn(node: Node<"match_with_lvasgn">, at: Context): Layout {
  const [left, right] = [first(at.slot, RANK.comparison), last(at.slot, RANK.comparison)];
  const parts = [hole(node.regexp, left), " ", token("selector", "=~"), " ", hole(node.value, right)];
  return { rank: RANK.equality, parts };
}
