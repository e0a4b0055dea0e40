import type { Node } from "../../ruby/nodes.js";
import { is } from "../../ruby/tree.js";
import type { GapKind, ReportSubject } from "../document.js";
import { isGuard, type Branch } from "./branches.js";
import {
  asksPlatform,
  changesBacktrace,
  isDebuggingAid,
  isDetail,
  isNilForFalse,
  isPlaceholder,
  namesPlatform,
  onlyDebugs,
} from "./minor.js";
import { upFrom, type Finding } from "./sites.js";
import { statementOf } from "./statements.js";
import { buildsTextForPeople, isWording, onlyPrints } from "./wording.js";

/** How much a fault of each kind is likely to matter, and how likely it is that a test can show it. */
export const HARM: Record<GapKind, number> = {
  boundary: 9,
  branch: 7,
  call: 6.5,
  value: 6,
  uncovered: 6,
  condition: 5.5,
  detail: 3,
  wording: 2,
  debugging: 1.5,
  unused: 1,
  equivalent: 0,
};

/** The first pattern that matches an operator gives its kind. All other operators give a wrong value. */
const KINDS: readonly (readonly [RegExp, GapKind])[] = [
  [/^(comparison\/(boundary|equal)|range\/(in|ex)clusive)$/, "boundary"],
  [/^(strict|parameter)\/|^(rescue\/widen|regexp\/(quantifier|line-anchor)|send\/bang|number\/negate)$/, "detail"],
  [/^(hash\/(nil|unwrap)|def\/super|self\/nil|csend\/send|assignment\/plain|defined\/.*)$/, "detail"],
  [/^(array\/fill|assignment\/swap-targets|operand\/order|send\/(weaker|keep-key))$/, "detail"],
  [/^(statement|macro)\/remove$|^(def|block|loop)\/empty$|^(ensure|raise)\/drop$|^index\/drop-write$/, "call"],
  [/^(if|case|pattern|comparison|and|or|not|loop|jump|flipflop|regexp)\//, "condition"],
];

export function kindOf(finding: Finding, subject: ReportSubject): GapKind {
  const { mutation, site } = finding;
  const [{ operator }, statement] = [mutation, statementOf(site).node];
  if (mutation.observation?.is === "probably-equivalent") return "equivalent";
  if (isDebuggingAid(subject) || onlyDebugs(statement) || changesBacktrace(finding)) return "debugging";
  if (isWording(finding, statement, subject)) return "wording";
  if (subject.kind === "constant" && (!subject.score || subject.expression.endsWith("VERSION"))) return "unused";
  if (isDetail(site.node, operator) || isNilForFalse(finding) || asksPlatform(statement)) return "detail";
  if (isComparison(site.node) && namesPlatform(site.node)) return "detail";
  // A guard that tests run and do not need often only saves work.
  if (isGuard(site.node)) return "condition";
  if (operator === "send/nil" && site.node === statement) return "call";
  const kind = KINDS.find(([operators]) => operators.test(operator))?.[1] ?? "value";
  if (/^number\/(in|de)crement$/.test(operator) && isComparison(site.parent?.node)) return "boundary";
  return kind === "value" && isInCondition(finding) ? "condition" : kind;
}

export function kindOfBranch({ control, start }: Branch, subject: ReportSubject): GapKind {
  if (isDebuggingAid(subject) || onlyDebugs(start)) return "debugging";
  if (buildsTextForPeople(subject) || onlyPrints(start)) return "wording";
  // In `respond_to_missing?`, `… || super` gives false either way.
  const onlyDefers = is(control.node, "or") && is(start, "zsuper", "super");
  return onlyDefers || is(control.node, "optarg", "kwoptarg") || asksPlatform(control.node) ? "detail" : "branch";
}

export function kindOfUncovered(finding: Finding, subject: ReportSubject): GapKind {
  if (isPlaceholder(finding, subject)) return "detail";
  return isDebuggingAid(subject) ? "debugging" : subject.kind === "constant" ? "unused" : "uncovered";
}

export function isComparison(node: Node | undefined): node is Node<"send"> {
  return is(node, "send") && /^[<>]=?$/.test(node.method);
}

function isInCondition({ site }: Finding): boolean {
  return [...upFrom(site)].some(
    ({ node, parent }) =>
      is(node, "and", "or") || (is(parent?.node, "if", "while", "until") && parent.node.condition === node),
  );
}
