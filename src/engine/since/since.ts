import type { Config } from "../../config/config.js";
import type { Generated } from "../../mutations/generate.js";
import type { Selection } from "../../subjects/select.js";
import type { Macro, Subject } from "../../subjects/subject.js";
import { UsageError } from "../../support/errors.js";
import { findBase } from "./base.js";
import { changedLines } from "./changed-lines.js";
import { compareSubjects, editedAmong, type SubjectChanges } from "./changed-subjects.js";
import { ChangedTests } from "./changed-tests.js";
import { changesSince } from "./changes.js";
import { checkAllRead, dataFiles } from "./data-files.js";
import { ProjectFiles } from "./project-files.js";
import { AffectsAll, listOf, type Reason } from "./reason.js";
import { sourceEffects } from "./source-effects.js";
import { reachedBefore, reachedNow } from "./test-effects.js";

/** The part of a run that `--since` leaves. */
export interface Chosen {
  readonly subjects: readonly Subject[];
  /** Takes the mutations of those subjects, and keeps the ones to judge. */
  readonly narrow: (made: Generated[]) => Generated[];
}

/** Applies `--since` and `--lines` to the selected subjects, and adds to `notices` why it chose what it did. */
export async function chooseChanged(
  config: Config,
  { subjects, notices }: Selection,
  macros: readonly Macro[],
  signal?: AbortSignal,
): Promise<Chosen> {
  const { root, since, lines } = config;
  if (lines && !since) {
    throw new UsageError("--lines needs a commit to compare with. Add --since, as in --since main --lines.");
  }
  if (!since) return { subjects, narrow: (made) => made };

  const files = new ProjectFiles(config, subjects, macros, await changesSince(root, await findBase(root, since)));
  const changes = compareSubjects(files);
  const edited = editedAmong(subjects, changes);
  if (lines) {
    const changed = changedLines(edited, changes, files);
    return { subjects: edited, narrow: (made) => onLines(made, changed, since, notices) };
  }
  const chosen = await withAffected(edited, { subjects, notices }, changes, files, signal);
  if (chosen.length === 0 && !signal?.aborted) notices.push(`No subject has changed since ${since}.`);
  return { subjects: chosen, narrow: (made) => made };
}

/** Adds the subjects that the other changes may affect. The steps that boot come last, and run only if needed. */
async function withAffected(
  edited: readonly Subject[],
  { subjects, notices }: Selection,
  changes: SubjectChanges,
  files: ProjectFiles,
  signal?: AbortSignal,
): Promise<Subject[]> {
  const chosen = new Set(edited);
  const reasons: string[] = [];
  const add = ({ subjects: affected, why }: Reason): void => {
    const more = [...new Set(affected)].filter((subject) => !chosen.has(subject));
    for (const subject of more) chosen.add(subject);
    if (more.length > 0) reasons.push(`Selected ${listOf(more.map(({ expression }) => expression))}, as ${why}.`);
  };
  const isWorthBoot = ({ causes }: ChangedTests): boolean =>
    files.config.integration !== null && causes.size > 0 && chosen.size < subjects.length && !signal?.aborted;
  try {
    const data = dataFiles(files);
    const [now, before] = [new ChangedTests(files, "now", data), new ChangedTests(files, "before", data)];
    checkAllRead(data, new Set([...now.causes, ...before.causes]), files);
    sourceEffects(subjects, changes, files).forEach(add);
    if (isWorthBoot(now)) add(await reachedNow(subjects, now, files, signal));
    if (isWorthBoot(before)) add(await reachedBefore(subjects, before, files, changes, signal));
  } catch (error) {
    if (!(error instanceof AffectsAll)) throw error;
    notices.push(`Selected every subject, as ${error.message}. To judge only the changed lines, add --lines.`);
    return subjects;
  }
  notices.push(...reasons);
  return subjects.filter((subject) => chosen.has(subject));
}

/** A mutation gets its ID among all those of its subject, so we drop the others only once all are made. */
function onLines(
  made: readonly Generated[],
  changed: ReadonlyMap<Subject, ReadonlySet<number>>,
  since: string,
  notices: string[],
): Generated[] {
  const kept = made
    .map((found) => ({
      ...found,
      mutations: found.mutations.filter(({ line }) => changed.get(found.subject)!.has(line)),
    }))
    .filter(({ mutations, notices: own }) => mutations.length > 0 || own.length > 0);
  if (kept.every(({ mutations }) => mutations.length === 0)) {
    notices.push(`No mutation is on a line that has changed since ${since}.`);
  }
  return kept;
}
