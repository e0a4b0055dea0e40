import { is } from "../../ruby/tree.js";
import type { ReportSubject } from "../document.js";
import { keyRead, lostArgument, type LostArgument } from "./changes.js";
import { quoted, type Finding, type Sites } from "./sites.js";

const LONGEST_RECEIVER = 24;

/** The sentence for an option, an argument, an operand or an entry on which no test depends. */
export function adviceOnLostInput(finding: Finding, subject: ReportSubject, sites: Sites): string | undefined {
  const read = keyRead(finding);
  if (read) return `Test with ${sites.quote(read.key)} set in ${sites.quote(read.hash)}, and check what that changes.`;
  const lost = lostArgument(finding);
  return lost ? onArgument(lost, finding, sites) : (onOperand(finding, sites) ?? onEntry(finding, subject, sites));
}

function onArgument({ argument, call }: LostArgument, { mutation }: Finding, sites: Sites): string | undefined {
  const [callee, code] = [calleeOf(call, sites), sites.quote(is(argument, "pair") ? argument.value : argument)];
  if (is(argument, "block_pass"))
    return is(argument.value, "sym") ? undefined : `Test with a block, and check that ${callee} gets it.`;
  if (is(argument, "splat", "kwsplat")) return `Test with something in ${code}, and check that ${callee} gets it.`;
  const without = mutation.operator.endsWith("/nil") ? "with nil in its place" : "without it";
  return `Test with a value of ${code} that changes what ${callee} does, as the tests pass ${without}.`;
}

/** `File.join`, or only the method's name after a long receiver. */
function calleeOf(call: LostArgument["call"], { source }: Sites): string {
  if (is(call, "super")) return "`super`";
  const span = call.receiver?.loc?.expression;
  return quoted(
    span && span.end - span.start <= LONGEST_RECEIVER ? `${source.text(span)}.${call.method}` : call.method,
  );
}

function onOperand({ mutation: { operator }, site: { node } }: Finding, { quote }: Sites): string | undefined {
  if (
    !is(node, "send") ||
    !/^[-+*/]$/.test(node.method) ||
    !/^(arithmetic\/swap|operand\/(left|right))$/.test(operator)
  )
    return undefined;
  const lost = operator === "operand/right" ? node.receiver : node.args[0];
  if (is(lost, "int", "float", "str"))
    return `Check the exact result of ${quote(node)}, as the tests pass with another.`;
  return `Test with a value of ${quote(lost)} that changes the result of ${quote(node)}, and check that result.`;
}

function onEntry({ mutation, site }: Finding, subject: ReportSubject, { source }: Sites): string | undefined {
  if (subject.kind !== "constant" || !/^(array|hash)\/drop-element$/.test(mutation.operator)) return undefined;
  if (!is(site.node, "array", "hash") && !is(site.parent?.node, "array", "hash")) return undefined;
  const entry = mutation.edits.map((edit) => source.text(edit)).join("");
  return `Test an input that needs ${quoted(entry.replace(/^[\s,]+|[\s,]+$/g, ""))} in ${subject.expression}, and check the outcome.`;
}
