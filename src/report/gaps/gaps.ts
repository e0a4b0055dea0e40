import { isFinding } from "../../engine/status.js";
import type { Facts, Gap, GapKind, ReportMutation, ReportSubject } from "../document.js";
import { isWhollyUncovered } from "../rank.js";
import { sourceIn } from "../sources.js";
import { wellFormed } from "../visible.js";
import { clip } from "../words.js";
import { adviceOnFinding, adviceOnUncovered } from "./advice.js";
import { adviceOnBranch } from "./branch-advice.js";
import { groupsOf, isRemoval, type Group } from "./group.js";
import { HARM, kindOf, kindOfBranch, kindOfUncovered } from "./harm.js";
import { factorOf, OF_BRANCH, OF_CHANGE, OF_SUBJECT } from "./signals.js";
import { nodesAround, Sites, type Finding } from "./sites.js";

const LONGEST_LINE = 200;
/** Of the findings of one kind, these show best what is missing. */
const CLEAREST = [
  ...["def/empty", "block/empty", "if/false", "if/true", "case/drop-branch", "rescue/drop-clause", "or/left"],
  ...["and/left", "raise/drop", "statement/remove", "arithmetic/swap", "send/drop-keyword", "send/drop-argument"],
  ...["send/nil", "comparison/boundary"],
];

interface Ranked {
  readonly gap: Gap;
  readonly harm: number;
}

/** Groups the findings of a run into gaps, the most harmful first. Each finding is in exactly one. */
export function gapsOf(facts: Pick<Facts, "subjects" | "sources" | "tests">): Gap[] {
  let sites: Sites | undefined;
  const ranked = facts.subjects.flatMap((subject) => {
    const mutations = subject.mutations.filter(({ status }) => isFinding(status));
    if (mutations.length === 0) return [];
    const source = sourceIn(facts, subject.file);
    // Subjects come file by file, so we keep only one tree.
    const own = (sites = sites?.source === source ? sites : new Sites(source));
    const gaps = partsOf(mutations).flatMap((part) => {
      const findings = part.map((mutation) => ({ mutation, site: own.of(mutation) }));
      const groups = isWhollyUncovered(subject) ? [{ findings }] : groupsOf(findings);
      return groups.map((group) => gapOf(group, subject, own, facts.tests));
    });
    // A subject's later gaps give way a little, so that one method does not fill the top of the list.
    return gaps
      .sort((a, b) => b.harm - a.harm)
      .map(({ gap, harm }, at) => ({ gap, harm: harm * 0.92 ** Math.min(at, 4) }));
  });
  return ranked.sort((a, b) => Number(!!a.gap.known) - Number(!!b.gap.known) || b.harm - a.harm).map(({ gap }) => gap);
}

/** Findings of the baseline never share a gap with new ones, nor do probable equivalents with the others. */
function partsOf(mutations: readonly ReportMutation[]): ReportMutation[][] {
  const parts: ReportMutation[][] = [[], [], [], []];
  for (const it of mutations)
    parts[(it.known ? 2 : 0) + Number(it.observation?.is === "probably-equivalent")]!.push(it);
  return parts.filter((part) => part.length > 0);
}

function gapOf({ findings, branch }: Group, subject: ReportSubject, sites: Sites, tests: Facts["tests"]): Ranked {
  const kinds = new Map(findings.map((finding) => [finding, kindOf(finding, subject)]));
  const isUncovered = isWhollyUncovered(subject);
  const isMarked = kinds.get(findings[0]!) === "equivalent";
  const isRun = !branch && !isUncovered;
  const harms = new Map(findings.map((it) => [it, isRun ? harmOfChange(it, kinds.get(it)!, subject) : 0]));
  const byHarm = findings.toSorted((a, b) => harms.get(b)! - harms.get(a)! || clarityOf(b) - clarityOf(a));
  const worst = byHarm[0]!;
  // If the tests pass without the whole statement or body, that says more than any change inside it.
  const removals = isRun ? byHarm.filter((it) => isRemoval(it) && kinds.get(it) === "call") : [];
  const outward = nodesAround(worst.site).reverse();
  const clearest = outward.flatMap((node) => removals.find(({ site }) => site.node === node) ?? [])[0] ?? worst;
  const sorted = [clearest, ...byHarm.filter((it) => it !== clearest)];
  const { line, known } = clearest.mutation;
  const [kind, advice] =
    isUncovered && !isMarked
      ? [kindOfUncovered(clearest, subject), adviceOnUncovered(subject)]
      : branch && !isMarked
        ? [kindOfBranch(branch, subject), adviceOnBranch(branch, sites)]
        : [kinds.get(clearest)!, adviceOnFinding(clearest, subject, sites, tests)];
  const { expression, file } = subject;
  const gap: Gap = {
    id: clearest.mutation.id.replace(/^evil/, "gap"),
    kind,
    expression,
    file,
    line,
    code: wellFormed(clip(sites.source.lineText(line).trim(), LONGEST_LINE)),
    advice: wellFormed(advice),
    mutations: sorted.map(({ mutation }) => mutation.id),
    ...(known && { known: true }),
  };
  const it = { ...clearest, subject, branch };
  const harm = isRun ? harms.get(worst)! : HARM[kind] * (branch ? factorOf(OF_BRANCH, it) : 1);
  const telling = findings.filter((finding) => HARM[kinds.get(finding)!] > HARM.detail && !finding.mutation.sameAs);
  return { gap, harm: harm * factorOf(OF_SUBJECT, it) * weightOf(telling.length) };
}

/** No signal applies to wording and the kinds below it. If many tests run a change and none notices, maybe none can. */
function harmOfChange(finding: Finding, kind: GapKind, subject: ReportSubject): number {
  if (HARM[kind] < HARM.detail) return HARM[kind];
  const tests = (finding.mutation.tests ?? subject.tests).length;
  // Of two like findings, we lead with one whose effect a test has seen, as its advice then has the values.
  const seen = finding.mutation.observation;
  const lead = seen?.is === "unchecked" && seen.on !== "state" ? 1.01 : 1;
  return HARM[kind] * lead * factorOf(OF_CHANGE, { ...finding, subject }) * 0.85 ** Math.min(2, Math.log10(1 + tests));
}

/** A gap with more findings, minor ones aside, is more likely real. */
function weightOf(findings: number): number {
  return 1 + Math.min(4, Math.log2(Math.max(1, findings))) / 7;
}

function clarityOf({ mutation: { operator, status, edits } }: Finding): number {
  const place = CLEAREST.indexOf(operator);
  const size = edits.reduce((sum, { start, end, text }) => sum + end - start + text.length, 0);
  return (status === "alive" ? 100 : 0) + (place < 0 ? 0 : 50 - place) + 1 / (2 + size);
}
