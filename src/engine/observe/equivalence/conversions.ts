import type { Node } from "../../../ruby/nodes.js";
import { is, sameTree } from "../../../ruby/tree.js";
import type { Departure } from "../compare.js";
import { codeOf } from "../plan.js";
import { unpack } from "../values.js";
import { distinct, rootOf, type Case } from "./case.js";

const CONVERSION = /^to_(s|sym|str)$/;
const NORMALIZATION = /^(downcase|upcase|[lr]?strip|chomp)$/;
/** These may fail to match with and without the conversion, until a test passes a value that does match. */
const LOOKUP = /\?$|^(==|!=|===|=~|<=>|fetch|dig|delete|index|match)$/;
const VARIED_RESULTS = 3;

/**
 * `text << currency.to_s` works as well without `to_s`, as `<<` converts too. That holds for the class that tests saw. A
 * caller could pass another, so the value must be the object's own, or come from an earlier conversion.
 */
export function conversionIsRepeated(known: Case): string | undefined {
  const dropped = droppedCall(known);
  if (!dropped || dropped.departures.length < dropped.calls) return undefined;
  const { call, consumer, departures } = dropped;
  const forms = departures.map(({ after }) => (after.value ? unpack(after.value) : null));
  // For an array and a hash, `to_s` is another name of `inspect`.
  const isAlias =
    call.method === "inspect" && is(consumer, "dstr") && forms.every((it) => it && /^(Array|Hash)$/.test(it[1]));
  const isConverted = CONVERSION.test(call.method) && forms.every((it) => it?.[1] !== "nil");
  if (!(isAlias || isConverted) || !hasFixedClass(call, consumer)) return undefined;
  return `\`${codeOf(known.plan, call.receiver!)}\` went on without \`${call.method}\` in every call, and the code that takes it treated both alike.`;
}

/** If text in another case reached the callee, and each input still got its own right result, the callee sees to that. */
export function normalizationIsRepeated(known: Case): string | undefined {
  const dropped = droppedCall(known);
  if (!dropped || !NORMALIZATION.test(dropped.call.method)) return undefined;
  const results = dropped.departures.flatMap(({ call }) => (call.result ? [[call.result]] : []));
  if (distinct(results) < VARIED_RESULTS) return undefined;
  return `\`${dropped.call.method}\` did change the text for several inputs, and each still gave the same result without it, so later code does the same.`;
}

interface Dropped {
  readonly call: Node<"send">;
  /** The node that takes the call's value. */
  readonly consumer: Node;
  readonly calls: number;
  readonly departures: readonly Departure[];
}

/** The call, if the mutation only drops one that has no arguments, and keeps its receiver. */
function droppedCall({ plan, conclusion }: Case): Dropped | undefined {
  const { before: call, after } = plan.path.at(-1)!;
  if (conclusion.is !== "same" || call !== plan.original.site || plan.discarded) return undefined;
  if (!is(call, "send") || call.args.length > 0 || !after || !sameTree(call.receiver, after)) return undefined;
  const outer = plan.path.slice(0, -1).map(({ before }) => before);
  const isLookup = (node: Node): boolean =>
    is(node, "index", "indexasgn", "case", "when") || (is(node, "send", "csend") && LOOKUP.test(node.method));
  const expression = outer.slice(
    outer.findLastIndex((node) => !is(node, "send", "csend", "index", "indexasgn", "when", "case")),
  );
  if (expression.some(isLookup)) return undefined;
  const consumer = outer.findLast((node) => !is(node, "begin"))!;
  return { call, consumer, calls: conclusion.calls.length, departures: conclusion.departures };
}

/** In `name.to_s.upcase`, a symbol would do without the conversion, but a number would not. */
function hasFixedClass(call: Node<"send">, consumer: Node): boolean {
  const value = call.receiver!;
  if (is(value, "dstr")) return true;
  if (!is(value, "send")) return false;
  if (CONVERSION.test(value.method) || NORMALIZATION.test(value.method)) return true;
  return is(rootOf(value), "send", "self") && !(is(consumer, "send", "csend") && consumer.receiver === call);
}
