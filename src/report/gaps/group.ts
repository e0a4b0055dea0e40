import type { Node } from "../../ruby/nodes.js";
import { descendants, is } from "../../ruby/tree.js";
import { branchesOf, type Branch } from "./branches.js";
import { upFrom, type Finding } from "./sites.js";
import { statementOf } from "./statements.js";

/** The findings that one test would kill. */
export interface Group {
  readonly findings: Finding[];
  /** Present if no test enters this branch. */
  readonly branch?: Branch;
}

/** If one of these is alive, no test depends on anything in the code that it takes away. */
export const REMOVALS = /^(statement\/remove|macro\/remove|(def|block|loop|rescue)\/empty|case\/empty-branch)$/;

/** Groups the findings of a subject that some test reaches. */
export function groupsOf(findings: readonly Finding[]): Group[] {
  const groups = new Map<Node, Group>();
  const add = (key: Node, finding: Finding, branch?: Branch): void => {
    if (!groups.has(key)) groups.set(key, { findings: [], ...(branch && { branch }) });
    groups.get(key)!.findings.push(finding);
  };

  const unentered = unenteredBranches(findings);
  const byControl = branchesByControl(unentered.values());
  const removed = new Set(findings.filter(isRemoval).map(({ site }) => site.node));
  const byBranch = new Map<Node, Group>();
  for (const finding of findings) {
    const statement = statementOf(finding.site).node;
    const branch = unentered.get(finding) ?? byControl.get(finding.site.node) ?? byControl.get(statement);
    if (!branch) add([...upFrom(finding.site)].findLast(({ node }) => removed.has(node))?.node ?? statement, finding);
    else if (byBranch.has(branch.start)) byBranch.get(branch.start)!.findings.push(finding);
    else byBranch.set(branch.start, { findings: [finding], branch });
  }
  return [...byBranch.values(), ...withSharedValues([...groups.values()], [...byBranch.values()])];
}

export function isRemoval({ mutation }: Finding): boolean {
  return mutation.status === "alive" && REMOVALS.test(mutation.operator);
}

/** For each uncovered finding, the outermost branch around it that no test enters. */
function unenteredBranches(findings: readonly Finding[]): Map<Finding, Branch> {
  const uncovered = findings.filter(({ mutation }) => mutation.status === "uncovered");
  const around = uncovered.map(branchesOf);
  const unentered = new Set(around.map(([innermost]) => innermost?.start));
  return new Map(
    uncovered.flatMap((finding, at) => {
      const branch = around[at]!.findLast(({ start }) => unentered.has(start));
      return branch ? [[finding, branch] as const] : [];
    }),
  );
}

/** A test that enters a branch also kills the survivors in its condition, and those that drop its clause. */
function branchesByControl(branches: Iterable<Branch>): Map<Node, Branch> {
  const found = new Map<Node, Branch>();
  for (const branch of branches) {
    const { control } = branch;
    const whole = control.node === branch.start ? [control.parent!.node] : [];
    for (const node of [control.node, statementOf(control).node, ...whole])
      if (!found.has(node)) found.set(node, branch);
  }
  return found;
}

/**
 * Joins groups that are about one value. One assertion kills all the mutations whose effect the same test saw and let
 * through. And if a local may hold anything, the reason lies in the statement that reads it.
 */
function withSharedValues(groups: readonly Group[], branches: readonly Group[]): Group[] {
  const readers = new Map<string, Group[]>();
  for (const group of [...branches, ...groups]) {
    for (const name of localsReadBy(group))
      readers
        .set(name, readers.get(name) ?? [])
        .get(name)!
        .push(group);
  }
  const bySighting = new Map<string, Group>();
  const joined = new Map<Group, Group>();
  const final = (group: Group): Group => (joined.has(group) ? final(joined.get(group)!) : group);
  for (const group of groups) {
    const seen = sightingOf(group);
    const reader = readers.get(unreadLocalOf(group) ?? "")?.find((other) => startOf(other) > startOf(group));
    const other = (seen && bySighting.get(seen)) || reader;
    if (seen && !bySighting.has(seen)) bySighting.set(seen, group);
    const [from, to] = [final(group), other && final(other)];
    if (!to || from === to || from.branch) continue;
    for (const finding of from.findings) to.findings.push(finding);
    joined.set(from, to);
  }
  return groups.filter((group) => !joined.has(group));
}

function sightingOf({ findings }: Group): string | undefined {
  const seen = findings.map(({ mutation }) => mutation.observation).find((it) => it?.is === "unchecked");
  return seen && `${seen.test} ${seen.on} ${seen.variable}`;
}

/** The name in `name = …`, if a mutation that throws the whole value away is alive. */
function unreadLocalOf({ findings }: Group): string | undefined {
  for (const { mutation, site } of findings) {
    const around = site.parent?.node;
    if (is(around, "lvasgn") && /\/(nil|self|empty)$/.test(mutation.operator)) return around.name;
  }
  return undefined;
}

function localsReadBy({ findings }: Group): Set<string> {
  const statements = new Set(findings.map(({ site }) => statementOf(site).node));
  const heads = [...statements].map((node) => (is(node, "if", "while", "until") ? node.condition : node));
  return new Set(heads.flatMap((head) => [...descendants(head)].flatMap((it) => (is(it, "lvar") ? it.name : []))));
}

function startOf({ findings }: Group): number {
  return findings[0]!.mutation.edits[0]!.start;
}
