import { isInteger } from "../../mutators/constants.js";
import { bare, outside, type Place } from "../../mutators/place.js";
import { parsePattern, type Pattern } from "../../mutators/regexp/parse.js";
import type { Node } from "../ruby/nodes.js";
import { is } from "../ruby/tree.js";

type Call = Node<"send" | "csend">;

/** Default arguments of core methods: the method, the argument's position, and its default value. */
const DEFAULTS: readonly (readonly [method: string, position: number, value: string | bigint])[] = [
  ["join", 0, ""],
  ["split", 0, " "],
  ["ljust", 1, " "],
  ["rjust", 1, " "],
  ["center", 1, " "],
  ["to_i", 0, 10n],
  ["to_s", 0, 10n],
  ["sum", 0, 0n],
];

/** Whether Ruby's core documentation says that a call behaves the same when `after` replaces the node at this place. */
export function isSameToCore(place: Place, after: Node | null): boolean {
  const { node, parent, field, index } = place;
  const call = parent?.node;
  if (is(node, "send", "csend") && after?.type === node.type && hasSameForm(node, after as Call, place)) return true;
  if (is(call, "index") && field === "args" && index === call.args.length - 1) {
    return isInteger(node, 1) && isInteger(after ?? undefined, -1) && endsAtOne(call);
  }
  if (!is(call, "send", "csend") || !call.receiver || field !== "args") return false;
  if (!after) return index === call.args.length - 1 && isDefault(call, index, node);
  // For `split`, every negative limit means "no limit".
  if (call.method === "split" && index === 1) return isNegative(node) && isNegative(after);
  return index === 0 && deletesTheSame(parent!, node, after);
}

function isDefault({ method }: Call, index: number, argument: Node): boolean {
  return (
    is(argument, "str", "int") &&
    DEFAULTS.some(([name, position, value]) => name === method && position === index && value === argument.value)
  );
}

/** In `a.divmod(b)[1]` and `text[/(\d+)/, 1]`, index 1 is the last element or group, so -1 gives the same result. */
function endsAtOne({ receiver, args }: Node<"index">): boolean {
  const source = bare(receiver);
  if (args.length === 1) return is(source, "send") && /^(divmod|minmax)$/.test(source.method);
  const { text, pattern } = structureOf(args[0]) ?? {};
  const hasGroup = pattern?.some(({ terms }) => terms.some(({ kind }) => kind === "group")) ?? false;
  return args.length === 2 && hasGroup && /^[^(]*\((?!\?)[^(]*$/.test(text!);
}

function isNegative(node: Node): boolean {
  return is(node, "int") && node.value < 0n;
}

/** Whether a call to a different method, with the same receiver and arguments, gives the same result. */
function hasSameForm(before: Call, after: Call, place: Place): boolean {
  if (before.receiver !== after.receiver || before.args !== after.args || !before.receiver) return false;
  const [receiver, [first]] = [bare(before.receiver), before.args];
  const change = `${before.method} ${after.method}`;
  if (change === "gsub sub" || change === "gsub! sub!") return matchesOnce(first);
  if (/^strip [lr]strip$/.test(change)) return isOnlyAsked("empty?", place);
  // A size is never negative, so `size <= 0` is `size == 0`.
  if (change === "<= ==")
    return is(receiver, "send") && /^(size|length|count|bytesize)$/.test(receiver.method) && isInteger(first, 0);
  // In `text.chars.sort!` nothing else refers to the array, and these bang methods always return it, as `sort` would.
  return /^(map|collect|sort|sort_by|reverse)! \1$/.test(change) && isFresh(receiver) && outside(place).use !== "none";
}

function isOnlyAsked(question: string, place: Place): boolean {
  const { parent, field } = outside(place);
  return field === "receiver" && is(parent?.node, "send", "csend") && parent.node.method === question;
}

function isFresh(node: Node): boolean {
  const call = is(node, "block", "numblock", "itblock") ? node.call : node;
  return is(call, "send") && /^(map|collect|flat_map|split|chars|lines|keys|values|sort|sort_by)$/.test(call.method);
}

function structureOf(node: Node | undefined): { text: string; pattern: Pattern } | null {
  if (!is(node, "regexp") || !node.parts.every((part) => is(part, "str"))) return null;
  const text = node.parts.map((part) => (part as Node<"str">).value).join("");
  const pattern = parsePattern(text, (node.options as Node<"regopt">).flags.includes("x"));
  return pattern && { text, pattern };
}

/** A regexp matches at most once if each of its alternatives starts with `\A`. */
function matchesOnce(node: Node | undefined): boolean {
  const { text, pattern } = structureOf(node) ?? {};
  return !!pattern?.every(({ terms: [first] }) => first?.quantifier === "" && text!.startsWith("\\A", first.start));
}

/**
 * `gsub(/0*$/, "")` equals `gsub(/0+$/, "")`, as deleting an empty match changes nothing. `gsub!` returns nil if there
 * is no match, so it counts only if its value is unused.
 */
function deletesTheSame({ node, use }: Place, before: Node, after: Node): boolean {
  const { method, args } = node as Call;
  if (!(method === "gsub" || (method === "gsub!" && use === "none")) || !is(args[1], "str") || args[1].value !== "")
    return false;
  const [one, other] = [before, after].map(repeated);
  return one !== null && one === other && (before as Node<"regexp">).options === (after as Node<"regexp">).options;
}

/**
 * If a pattern is one repeated character or class plus anchors, like `/0+$/`, gives its text without the `*` or `+`.
 */
function repeated(node: Node): string | null {
  const { text, pattern } = structureOf(node) ?? {};
  const [term, another] = pattern?.length === 1 ? pattern[0]!.terms.filter(({ kind }) => kind !== "anchor") : [];
  if (!term || another || term.kind === "group" || !/^[*+]$/.test(term.quantifier)) return null;
  return `${text!.slice(0, term.end)} ${text!.slice(term.end + 1)}`;
}
