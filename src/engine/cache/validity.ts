// These rules decide whether a stored verdict still holds, given the tests that may now run differently.
import type { Config } from "../../config/config.js";
import type { Reach, Selection } from "../planning/selection.js";
import type { TestIndex } from "../status.js";
import type { Changes, Doubted } from "./changes.js";
import type { TestId } from "./parts.js";
import type { Project } from "./project.js";
import type { StoredKill, StoredSurvivor } from "./stored.js";

/** What this run knows, apart from the mutation. */
export interface Circumstances {
  readonly config: Config;
  readonly project: Project;
  readonly changes: Changes;
  readonly suiteSeconds: number;
  /** The tests whose failure does not count now, or counts only in the whole suite. */
  readonly excused: readonly TestId[];
}

/** A kill holds if its fork would run as it did: the same tests up to the killer, and none of them in doubt. */
export function killHolds(
  { killer, after }: StoredKill,
  doubted: Doubted,
  { project, changes }: Circumstances,
): boolean {
  const isSame = (id: TestId): boolean =>
    doubted !== "all" && project.indices.has(id) && !doubted.has(project.indices.get(id)!);
  if (doubted === "all" || (killer !== null && !isSame(killer))) return false;
  if (after) return after.every(isSame);
  const { tests } = project.parts;
  const ahead = killer === null ? changes.then.tests : changes.then.tests.slice(0, changes.placesThen.get(killer));
  const place = killer === null ? tests.length : project.indices.get(killer);
  return place === ahead.length && ahead.every((id, test) => id === tests[test] && isSame(id));
}

/**
 * Returns the tests that a survivor has yet to pass, in the order of the suite. If there are none, its verdict holds.
 * Returns undefined if it must be judged from the start.
 */
export function testsToRepeat(
  stored: StoredSurvivor,
  doubted: Doubted,
  reach: Reach,
  selection: Selection,
  { config, project, changes, suiteSeconds, excused }: Circumstances,
): TestIndex[] | undefined {
  if (doubted === "all" || stored.heard !== reach.heard || (reach.leaks && !stored.confirmed)) return undefined;
  const ids = project.parts.tests;
  const isOpen = (test: TestIndex): boolean =>
    doubted.has(test) || (stored.excused.includes(ids[test]!) && !excused.includes(ids[test]!));
  const open = (reach.leaks ? (selection.described ?? ids.map((_, test) => test)) : reach.tests).filter(isOpen);
  // A test can come to the change by chance. If one has done so only now, we do not know which.
  if (!reach.leaks && reach.tests.length - open.length > stored.counts[0]) return undefined;
  if (open.length === 0 && (changes.sameTests || !reach.leaks)) return [];
  if (reach.heard !== null || [...open, ...reach.tests].some((test) => excused.includes(ids[test]!))) return undefined;
  if (!reach.leaks) return open;

  // It passed the whole suite, where a test can see what others left behind. We run only a part of that suite again if
  // that saves time, if the user allows shortcuts, and if nothing shows that the changed tests leave anything.
  const wantsAll = config.confirm === "all" || config.select !== "coverage" || suiteSeconds < config.confirmBelow;
  if (wantsAll || changes.writersChanged) return undefined;
  if (!reach.keepsState) return open;

  // The subject keeps state, as a memo does. The same tests must fill it in the same order, and then run ahead again.
  const places = selection.reaching.map((test) => (isOpen(test) ? NaN : changes.placesThen.get(ids[test]!)!));
  const isSame =
    places.length === stored.counts[1] && places.every((place, index) => place > (places[index - 1] ?? -1));
  if (!isSame) return undefined;
  return open.length === 0 ? [] : [...new Set([...reach.tests, ...open])].sort((a, b) => a - b);
}

/** A survivor may have to pass some tests again. Its observation holds if none of them is among the `recorded` ones. */
export function observationHolds(
  stored: StoredSurvivor,
  doubted: Doubted,
  reach: Reach,
  recorded: readonly TestIndex[],
): boolean {
  return doubted !== "all" && reach.tests.length === stored.counts[0] && !recorded.some((test) => doubted.has(test));
}
