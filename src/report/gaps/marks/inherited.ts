import { nameOf } from "../../../mutations/noise/effects.js";
import type { Node } from "../../../ruby/nodes.js";
import { children, descendants, is } from "../../../ruby/tree.js";
import type { ReportSubject } from "../../document.js";
import { methodAround, nodesAround, type Finding } from "../sites.js";
import type { Definitions } from "./definitions.js";

/** In a class that inherits nothing, `super()` in `initialize` does nothing, and `respond_to_missing?` gets false. */
export function inheritsNothing(finding: Finding, _: ReportSubject, definitions: Definitions): string | undefined {
  const site = methodAround(finding.site);
  const method = site?.node;
  if (!is(method, "def") || !onlyLosesSuper(finding, method)) return undefined;
  const owner = nodesAround(site!.parent).find((node) => !is(node, "begin"));
  if (!is(owner, "class") || !definitions.noAncestorDefines(owner, method.name)) return undefined;
  return `No ancestor of \`${nameOf(owner.name)}\` has its own \`${method.name}\`, so \`super\` adds nothing.`;
}

function onlyLosesSuper({ mutation: { operator }, site: { node, parent } }: Finding, method: Node<"def">): boolean {
  if (method.name === "initialize") return is(node, "super") && /^(statement\/remove|super\/nil)$/.test(operator);
  if (method.name !== "respond_to_missing?") return false;
  if (operator === "or/left") return is(node, "or") && is(node.right, "zsuper", "super");
  if (operator === "super/nil") return is(parent?.node, "or");
  // Ruby always passes the second argument, which only `super` reads.
  const [, second] = children(method.params);
  if (!is(second, "optarg") || [...descendants(method)].some((it) => is(it, "lvar") && it.name === second.name)) {
    return false;
  }
  return node === second.value || operator === "parameter/always-default";
}
