import type { Gap, Placed } from "../../report/document.js";
import { lastRun, savedRuns, type SavedRun } from "../../report/last-run.js";
import { named } from "../../report/lookup.js";
import { count } from "../../report/words.js";
import { UsageError } from "../../support/errors.js";

const GAP = "gap:";
const MOST_SHOWN = 10;

/** A mutation of a saved run, or a gap with its mutations. */
export interface Saved extends SavedRun {
  readonly gap?: Gap;
  readonly mutations: readonly Placed[];
}

/**
 * Looks up each ID: a gap in the last run, and a mutation in the last run and the last dry run, the later one first. The
 * entry of a mutation is undefined if the later run that has it has several such, or if neither has it.
 */
export async function savedNamed(root: string, ids: readonly string[]): Promise<(Saved | undefined)[]> {
  const parts = ids.map((id) => id.trim());
  if (parts.some((part) => part === "" || part === GAP)) {
    throw new UsageError(
      "Name a mutation by its ID or by any unique part of it, such as 3fa9c, or a gap as gap:3fa9c.",
    );
  }
  const last = parts.some((part) => part.startsWith(GAP)) ? await lastRun(root) : undefined;
  const found = parts.map((part) => (part.startsWith(GAP) ? [gapNamed(last!, part.slice(GAP.length))] : []));
  try {
    for await (const run of found.every((it) => it.length > 0) ? [] : savedRuns(root)) {
      parts.forEach((part, at) => {
        if (found[at]!.length === 0) found[at] = named(run.report, part).map((it) => ({ ...run, mutations: [it] }));
      });
      if (found.every((it) => it.length > 0)) break;
    }
  } catch (error) {
    if (!(error instanceof UsageError)) throw error; // There is no saved run, or none that can be read.
  }
  return found.map((all) => (all.length === 1 ? all[0] : undefined));
}

/** The part may be that of any of the gap's mutations. If it fits several gaps, one whose own ID ends with it wins. */
function gapNamed(run: SavedRun, part: string): Saved {
  const { report } = run;
  const holds = new Set(report.gaps.flatMap(({ mutations }) => mutations));
  const findings = report.subjects.map((it) => ({ ...it, mutations: it.mutations.filter(({ id }) => holds.has(id)) }));
  const ids = new Set(named({ ...report, subjects: findings }, part).map(({ mutation }) => mutation.id));
  const all = report.gaps.filter(({ mutations }) => mutations.some((id) => ids.has(id)));
  const own = all.filter(({ id }) => id.endsWith(`:${part}`));
  const gaps = own.length > 0 ? own : all;
  if (gaps.length === 0) {
    throw new UsageError(
      `No gap of the last run has a mutation with ${part} in its ID. It may be closed, or what is left of it may have a new name. \`changeling gaps\` lists the open ones.`,
    );
  }
  if (gaps.length > 1) {
    const more = gaps.length > MOST_SHOWN ? [`  and ${gaps.length - MOST_SHOWN} more`] : [];
    const listed = gaps.slice(0, MOST_SHOWN).map(({ id }) => `  ${id}`);
    const heading = `${GAP}${part} fits ${count(gaps.length, "gap")}. Give more of one of them:`;
    throw new UsageError([heading, ...listed, ...more].join("\n"));
  }
  const [gap] = gaps as [Gap];
  return { ...run, gap, mutations: gap.mutations.map((id) => named(report, id)[0]!) };
}
