import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { BaselineEntry } from "../../config/baseline.js";
import { BASELINE_FILE } from "../../config/root.js";
import { EDITION } from "../../mutations/edition.js";
import { changeOf, diffOf } from "../../report/diff.js";
import type { Placed, Report } from "../../report/document.js";
import { visible } from "../../report/visible.js";
import { writeAtomically } from "../../report/write.js";
import { loadAccepted, saveAccepted } from "./accepted.js";

type Named = { readonly expression: string };
type Hashed = { readonly hash: string };
type Dated = { readonly edition?: number | undefined };

/** The key has no line and no file in it, so an entry still matches after its code has moved. */
export function keyOf({ expression }: Named, { hash }: Hashed): string {
  return `${hash} ${visible(expression)}`;
}

/**
 * The known findings. A git merge can leave two entries for one finding. The later one then wins, but keeps the earlier
 * one's reason if it has none.
 */
export class Baseline {
  private readonly byKey = new Map<string, BaselineEntry>();

  /** `edition` is that of the file. It is absent if there is no file, or to keep the edition that the file has. */
  constructor(
    entries: Iterable<BaselineEntry>,
    readonly edition?: number,
  ) {
    for (const entry of entries) this.byKey.set(keyOf(entry, entry), { ...this.entryFor(entry, entry), ...entry });
  }

  get entries(): BaselineEntry[] {
    return [...this.byKey.values()];
  }

  entryFor(subject: Named, mutation: Hashed): BaselineEntry | undefined {
    return this.byKey.get(keyOf(subject, mutation));
  }

  /** Whether the mutation is of a kind that did not exist when the baseline was recorded. */
  predates({ edition = 1 }: Dated): boolean {
    return this.edition !== undefined && this.edition < edition;
  }

  /** Whether a finding leaves the gate alone. */
  allows(subject: Named, mutation: Hashed & Dated): boolean {
    return this.predates(mutation) || this.entryFor(subject, mutation) !== undefined;
  }
}

export function entryOf(report: Report, placed: Placed): BaselineEntry {
  const { subject, mutation } = placed;
  return {
    expression: visible(subject.expression),
    hash: mutation.hash,
    file: subject.file,
    operator: mutation.operator,
    change: visible(changeOf(diffOf(report, placed))),
  };
}

/** The entries of the baseline's file and of its folder. Empty if the project has neither. */
export async function loadBaseline(root: string): Promise<Baseline> {
  const accepted = (await loadAccepted(root)).values();
  if (!existsSync(join(root, BASELINE_FILE))) return new Baseline(accepted);
  const { readBaselineFile } = await import("../../config/baseline.js");
  const { entries, edition } = readBaselineFile(root, BASELINE_FILE);
  return new Baseline([...entries, ...accepted], edition);
}

/**
 * An entry that has a file of its own stays in it, and the file goes with the entry. The others are sorted by code unit,
 * so that the baseline's file is the same in every locale. Returns how many those are.
 */
export async function saveBaseline(root: string, baseline: Baseline): Promise<number> {
  const [old, accepted] = await Promise.all([loadBaseline(root), loadAccepted(root)]);
  const edition = baseline.edition ?? old.edition ?? EDITION;
  const hasFile = new Set([...accepted.values()].map((entry) => keyOf(entry, entry)));
  const entries = baseline.entries.filter((entry) => !hasFile.has(keyOf(entry, entry)));
  const { baselineText } = await import("../../config/baseline.js");
  const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
  entries.sort((a, b) => compare(a.expression, b.expression) || compare(a.hash, b.hash));
  writeAtomically(join(root, BASELINE_FILE), [baselineText({ edition, entries })]);

  for (const [file, entry] of accepted) if (!baseline.entryFor(entry, entry)) rmSync(join(root, file));
  const reworded = baseline.entries.filter(
    (entry) => hasFile.has(keyOf(entry, entry)) && entry.reason !== old.entryFor(entry, entry)?.reason,
  );
  await saveAccepted(root, reworded);
  return entries.length;
}
