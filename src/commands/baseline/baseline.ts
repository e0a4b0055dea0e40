import { existsSync } from "node:fs";
import { join } from "node:path";
import type { BaselineEntry } from "../../config/baseline.js";
import { BASELINE_FILE } from "../../config/root.js";
import { changeOf, diffOf } from "../../report/diff.js";
import type { Placed, Report } from "../../report/document.js";
import { visible } from "../../report/visible.js";
import { writeAtomically } from "../../report/write.js";

type Named = { readonly expression: string };
type Hashed = { readonly hash: string };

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

  constructor(entries: Iterable<BaselineEntry>) {
    for (const entry of entries) this.byKey.set(keyOf(entry, entry), { ...this.entryFor(entry, entry), ...entry });
  }

  get entries(): BaselineEntry[] {
    return [...this.byKey.values()];
  }

  entryFor(subject: Named, mutation: Hashed): BaselineEntry | undefined {
    return this.byKey.get(keyOf(subject, mutation));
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

/** Empty if the project has none. */
export async function loadBaseline(root: string): Promise<Baseline> {
  if (!existsSync(join(root, BASELINE_FILE))) return new Baseline([]);
  const { readBaselineFile } = await import("../../config/baseline.js");
  return new Baseline(readBaselineFile(root, BASELINE_FILE));
}

/** Entries are sorted by code unit, so that the file is the same in every locale. */
export async function saveBaseline(root: string, { entries }: Baseline): Promise<void> {
  const { baselineText } = await import("../../config/baseline.js");
  const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
  entries.sort((a, b) => compare(a.expression, b.expression) || compare(a.hash, b.hash));
  writeAtomically(join(root, BASELINE_FILE), [baselineText(entries)]);
}
