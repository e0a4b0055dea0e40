import { Log } from "./log.js";
import type { StoredKill, StoredSurvivor } from "./stored.js";

/** What the cache knows of one mutation. */
export interface Entry {
  readonly key: string;
  /** The name of the version in which the verdict holds. */
  readonly version: string;
  /** It is absent once the verdict is withdrawn. */
  readonly verdict?: StoredKill | StoredSurvivor | undefined;
  /** The keys of the methods that ran with the mutation, joined. It is absent if a fork had no probes to show them. */
  readonly hit?: string | undefined;
}

/** Of two entries for one mutation, the later counts. */
type Dated = Entry & { readonly time: number };

/** The log keeps this many entries, so that those of code which is long gone do not pile up. */
const MOST_ENTRIES = 1_000_000;

/** The entries of all earlier runs, and those of this one. */
export class Entries {
  private readonly log: Log<Dated>;
  private readonly entries = new Map<string, Dated>();
  private isDirty = false;

  constructor(root: string) {
    this.log = new Log(root);
    for (const entry of this.log.read()) {
      if (entry.time >= (this.entries.get(entry.key)?.time ?? 0)) this.entries.set(entry.key, entry);
    }
  }

  get(key: string): Entry | undefined {
    return this.entries.get(key);
  }

  /** Counts the entries that refer to each version. */
  versions(): Map<string, number> {
    const counts = new Map<string, number>();
    for (const { version } of this.entries.values()) counts.set(version, (counts.get(version) ?? 0) + 1);
    return counts;
  }

  /** The entry is written at once, so that an interrupted run resumes. */
  set(entry: Entry): void {
    this.log.add(this.renew(entry));
  }

  /** The entry is written only by `close`. Its loss would cost nothing, as the one that it replaces is as true. */
  renew(entry: Entry): Dated {
    // A cache from another machine may have times that lie in our future.
    const dated = { ...entry, time: Math.max(Date.now(), (this.entries.get(entry.key)?.time ?? 0) + 1) };
    this.entries.set(entry.key, dated);
    this.isDirty = true;
    return dated;
  }

  close(): void {
    if (this.isDirty)
      this.log.replaceAll([...this.entries.values()].sort((a, b) => b.time - a.time).slice(0, MOST_ENTRIES));
  }
}
