import { bare, type Place } from "../../../mutators/place.js";
import type { Node } from "../../ruby/nodes.js";
import { descendants, is, sameTree } from "../../ruby/tree.js";
import type { Candidate } from "../candidates.js";

export interface NoiseOptions {
  readonly logging: boolean;
  readonly sorbet: boolean;
  readonly memo: boolean;
}

const KINDS: readonly (readonly [keyof NoiseOptions, string, (candidate: Candidate) => boolean])[] = [
  ["logging", "a logging call", isLogging],
  ["sorbet", "a Sorbet type assertion", isSorbet],
  ["memo", "a memo", isMemo],
];

/** The reason to ignore a candidate, if it is noise of a kind that is switched on. */
export function builtInNoise(candidate: Candidate, options: NoiseOptions): string | undefined {
  const [key, what] = KINDS.find(([kind, , test]) => options[kind] && test(candidate)) ?? [];
  return key && `${what} (noise.${key})`;
}

function within(start: Place, test: (place: Place) => boolean): boolean {
  for (let place: Place | null = start; place; place = place.parent) if (test(place)) return true;
  return false;
}

function nameOf(node: Node | null): string {
  if (is(node, "send", "csend")) return node.method;
  return is(node, "lvar", "ivar", "cvar", "gvar", "const") ? node.name : "";
}

const LEVELS = new Set(["trace", "debug", "info", "warn", "error", "fatal", "unknown", "add", "log"]);

/** `logger`, `Rails.logger`, `@log`, `AUDIT_LOGGER`, `MyLogger` */
function isLogger(node: Node | null): boolean {
  return /^[@$_]*log$|logger$/i.test(nameOf(node));
}

/** A call that logs, or code that does nothing else. */
function onlyLogs(node: Node | null): boolean {
  if (is(node, "block", "numblock", "itblock")) return onlyLogs(node.call);
  if (is(node, "begin")) return node.statements.length > 0 && node.statements.every(onlyLogs);
  if (is(node, "if")) {
    const branches = [node.consequent, node.alternative].filter((branch) => branch !== null);
    return branches.length > 0 && branches.every(onlyLogs) && asksLogger(node.condition);
  }
  return is(node, "send", "csend") && LEVELS.has(node.method) && isLogger(node.receiver);
}

/**
 * Whether a condition only decides whether to log: `if logger.debug?`, `if verbose`, `if count > 9`. Any other call may
 * have an effect that matters, as in `unless record.save`.
 */
function asksLogger(condition: Node): boolean {
  return [...descendants(condition)].every((node) => {
    if (!is(node, "send", "csend")) return !node.type.endsWith("asgn") && !is(node, "yield", "super", "zsuper");
    return isLogger(node) || /[^\w!]$|^(!|size|length|count|level|verbose|debug)$/.test(node.method);
  });
}

function isLogging({ place }: Candidate): boolean {
  return within(place, ({ node }) => onlyLogs(node));
}

const ASSERTIONS = new Set(["let", "must", "must_because", "cast", "unsafe", "bind", "assert_type!", "absurd"]);

function isAssertion(node: Node | undefined): boolean {
  const call = is(node, "block") ? node.call : node;
  return is(call, "send") && ASSERTIONS.has(call.method) && is(call.receiver, "const") && call.receiver.name === "T";
}

/** Any change to `T.let(value, Type)` is noise, except for a change inside `value`. */
function isSorbet({ origin, place }: Candidate): boolean {
  if (isAssertion(origin.node)) return true;
  // As a statement, `T.let(value, Type)` only has the effects of `value`, so it is noise if that is a variable or
  // `self`.
  if (is(place.node, "send") && isAssertion(place.node)) return is(place.node.args[0], "self", "lvar", "ivar");
  return within(
    origin,
    ({ parent, field, index }) => isAssertion(parent?.node) && field !== "call" && (field !== "args" || index > 0),
  );
}

/** Whether the change only turns off memoization, as `@a ||= b` → `@a = b` does. */
function isMemo({ operator, origin, place }: Candidate): boolean {
  const { node } = origin;
  if (is(node, "or_asgn"))
    return (
      operator.startsWith("assignment/") &&
      (is(node.target, "ivasgn", "cvasgn") || isCache(node.target) || isRechecked(origin))
    );
  // `return @value if defined?(@value)`
  if (operator === "statement/remove") return isMemoGuard(place.node);
  if (operator === "if/false") return isMemoGuard(node);
  if (operator === "jump/drop") return isMemoGuard(origin.parent!.node);
  return false;
}

/** `@cache[key] ||= value` */
function isCache(target: Node): boolean {
  return is(target, "indexasgn") && /(^|[@_])(cache|memo)s?$/i.test(nameOf(target.receiver));
}

/**
 * In `table[key] || lock.synchronize { table[key] ||= value }`, the `||=` finds a value only in a race between threads.
 */
function isRechecked({ node, parent }: Place): boolean {
  const [{ target }, block, either] = [node as Node<"or_asgn">, parent?.node, parent?.parent?.node];
  if (!is(block, "block") || nameOf(block.call) !== "synchronize" || !is(either, "or")) return false;
  return is(target, "indexasgn") && sameTree(either.left, { ...target, type: "index" });
}

function isMemoGuard(node: Node): boolean {
  if (!is(node, "if") || node.alternative || !is(node.consequent, "return")) return false;
  const [memo] = node.consequent.args;
  const condition = bare(node.condition);
  const asked = is(condition, "defined?") ? bare(condition.value) : condition;
  return is(memo, "ivar") && is(asked, "ivar") && asked.name === memo.name;
}
