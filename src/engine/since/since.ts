import type { Config } from "../../config/config.js";
import { RunError } from "../../support/errors.js";
import { parse, parseFile, type ParseOptions } from "../../ruby/parse.js";
import { sourceOf } from "../../ruby/source.js";
import { TEST_FOLDERS } from "../../subjects/files.js";
import type { Selection } from "../../subjects/select.js";
import type { Macro, Subject } from "../../subjects/subject.js";
import { stemOf } from "../planning/order.js";
import { withWorkspace } from "../workers/sandbox/workspace.js";
import { editedSubjects, type Versions } from "./changed-subjects.js";
import { changedTests } from "./changed-tests.js";
import { changesSince, mergeBase, type Change } from "./changes.js";
import { subjectsReached } from "./reach.js";

/** The subjects that changed since `config.since`, and those that a changed or deleted test reaches or reached. */
export async function changedSubjects(
  config: Config,
  { subjects, notices }: Selection,
  macros: readonly Macro[],
  signal?: AbortSignal,
): Promise<Subject[]> {
  const changes = await changesSince(config.root, await mergeBase(config.root, config.since!));
  const versions = (some: Change[]): Versions => versionsOf(config.root, some, subjects[0]?.file.options ?? {});
  const chosen = new Set(
    editedSubjects(subjects, versions(changes.filter((change) => !isOfTests(change))), { macros }),
  );
  const tests = versions(changes.filter(isOfTests));
  if (config.integration && tests.now.length > 0) {
    const reached = await withWorkspace(config, subjects, (workspace) =>
      subjectsReached(workspace, subjects, (all) => changedTests(all, tests.now, tests.before), signal),
    );
    for (const subject of reached) chosen.add(subject);
  }
  if (config.integration && tests.before.length > 0 && !signal?.aborted) {
    for (const subject of await reachedBefore(config, subjects, tests, notices, signal)) chosen.add(subject);
  }
  if (chosen.size === 0 && !signal?.aborted) notices.push(`No subject has changed since ${config.since}.`);
  return subjects.filter((subject) => chosen.has(subject));
}

function isOfTests({ path, before }: Change): boolean {
  const name = path ?? before!.path;
  return TEST_FOLDERS.includes(name.split("/")[0]!) || /_(spec|test)\.rb$/.test(name);
}

function versionsOf(root: string, changes: readonly Change[], options: ParseOptions): Versions {
  return {
    now: changes.flatMap(({ path }) => (path ? [parseFile(root, path, options)] : [])),
    before: changes.flatMap(({ before }) => (before ? [parse(sourceOf(before.bytes, before.path), options)] : [])),
  };
}

/** Finds the subjects that changed or deleted tests used to reach, by running the old tests against today's code. */
async function reachedBefore(
  config: Config,
  subjects: readonly Subject[],
  { now, before }: Versions,
  notices: string[],
  signal?: AbortSignal,
): Promise<readonly Subject[]> {
  const files = new Map<string, Uint8Array | null>(now.map(({ source }) => [source.path, null]));
  for (const { source } of before) files.set(source.path, source.bytes);
  try {
    return await withWorkspace(
      config,
      subjects,
      (workspace) => subjectsReached(workspace, subjects, (all) => changedTests(all, before, now), signal),
      files,
    );
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    const stems = before.map(({ source }) => stemOf(source.path));
    notices.push(
      `The tests of ${config.since} do not load with today's code, so their subjects were found by file name.`,
    );
    return subjects.filter((subject) => stems.includes(stemOf(subject.file.source.path)));
  }
}
