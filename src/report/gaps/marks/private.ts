// A test of the public interface reaches a private method only through its callers.
import { callsOfPrivate } from "../../../engine/observe/equivalence/callers.js";
import { placesIn } from "../../../mutations/walk.js";
import type { Node } from "../../../ruby/nodes.js";
import { children, is } from "../../../ruby/tree.js";
import type { ReportSubject } from "../../document.js";
import { methodAround, nodesAround, type Finding } from "../sites.js";
import { isSequence } from "../statements.js";

/** A default that no caller leaves to the method is never used. */
export function defaultIsUnused(finding: Finding, subject: ReportSubject): string | undefined {
  const { mutation, site } = finding;
  const [parameter, method] = [nodesAround(site).find((it) => is(it, "optarg", "kwoptarg")), methodAround(site)?.node];
  if (!parameter || !is(method, "def", "defs")) return undefined;
  if (mutation.status === "alive" && mutation.operator !== "parameter/required") return undefined;
  if (!children(method.params).includes(parameter)) return undefined;
  const positional = children(method.params).filter((node) => is(node, "arg", "optarg"));
  const passes = ({ args }: Node<"send">): boolean => {
    if (is(parameter, "kwoptarg")) {
      const pairs = args.flatMap((node) => (is(node, "kwargs") ? children(node) : []));
      return pairs.some((pair) => is(pair, "pair") && is(pair.key, "sym") && pair.key.value === parameter.name);
    }
    const given = args.filter(
      (node) => !is(node, "splat", "kwargs", "block_pass") && !node.type.startsWith("forwarded"),
    );
    return (
      given.length >= positional.filter((node, at) => is(node, "arg") || at <= positional.indexOf(parameter)).length
    );
  };
  if (!callsOf(finding, subject)?.every((path) => passes(path.at(-1) as Node<"send">))) return undefined;
  return `The method is private, and each of its callers passes \`${parameter.name}\`.`;
}

/** If each caller only asks whether the result is true, nil does as well as false, and `!!` does nothing. */
export function onlyTruthIsUsed(finding: Finding, subject: ReportSubject): string | undefined {
  const method = methodAround(finding.site)?.node;
  if (!is(method, "def", "defs") || !keepsTruth(finding, method)) return undefined;
  const isTested = (path: readonly Node[]): boolean => {
    const root = path.findLast((node) => is(node, "def", "defs"));
    const places = root ? [...placesIn({ kind: "method", name: root.name, root, frozenStrings: false })] : [];
    return places.some(({ node, use }) => node === path.at(-1) && (use === "truth" || use === "none"));
  };
  if (!callsOf(finding, subject)?.every(isTested)) return undefined;
  return "The method is private, and its callers only ask whether its result is true.";
}

function keepsTruth(
  { mutation: { operator, edits }, site: { node } }: Finding,
  { body }: Node<"def" | "defs">,
): boolean {
  const statements = isSequence(body ?? undefined) ? children(body!) : [body];
  if (node !== statements.at(-1)) return false;
  if (operator === "not/drop") {
    const isDouble = is(node, "send") && is(node.receiver, "send") && node.receiver.method === "!";
    return isDouble && edits.length === 1 && /^[^!]/.test(edits[0]!.text);
  }
  if (!is(node, "false")) return false;
  // Without the last `false`, the method gives the value of `return true if …` above it, which is nil.
  const before = statements.at(-2);
  const onlyReturns =
    is(before, "if") && [before.consequent, before.alternative].every((it) => !it || is(it, "return"));
  return operator === "def/empty" || (operator === "statement/remove" && onlyReturns);
}

function callsOf({ site }: Finding, { visibility }: ReportSubject): Node[][] | undefined {
  const { name } = methodAround(site)!.node as Node<"def">;
  return visibility === "private" ? callsOfPrivate(name, nodesAround(site).at(-2)!) : undefined;
}
