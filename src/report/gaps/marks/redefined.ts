import { is } from "../../../ruby/tree.js";
import type { ReportSubject } from "../../document.js";
import { isWhollyUncovered } from "../../rank.js";
import { methodAround, type Finding } from "../sites.js";
import { isSequence } from "../statements.js";

/** A class body has two methods of one name, and nothing between them that could keep or hide the first. */
export function isRedefined({ site }: Finding, subject: ReportSubject): string | undefined {
  const method = methodAround(site);
  const [first, body] = [method?.node, method?.parent?.node];
  if (!is(first, "def") || !isSequence(body) || !isWhollyUncovered(subject)) return undefined;
  const rest = body.statements.slice(body.statements.indexOf(first) + 1);
  const next = rest.find((node) => !is(node, "def", "defs") || (is(node, "def") && node.name === first.name));
  // A call ahead of each `def` may be a decorator that keeps both, as overloads.
  const isPlain = !is(body.statements[body.statements.indexOf(first) - 1], "send", "block");
  if (!isPlain || !is(next, "def")) return undefined;
  return `Line ${next.loc!.expression!.line} defines \`${first.name}\` again, so this definition is never used.`;
}
