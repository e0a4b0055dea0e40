import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Config } from "../../config/config.js";
import { UsageError } from "../../support/errors.js";
import { prepare } from "../../engine/prepare.js";
import type { Task } from "../../engine/verdict/work.js";
import type { RunState } from "../../engine/state.js";
import type { Placed, Report } from "../../report/document.js";
import { reportOf } from "../../report/from-state.js";
import { ambiguous, findMutation, named } from "../../report/lookup.js";
import { sha256 } from "../../report/sources.js";

type Found = { readonly state: RunState; readonly task: Task };

const REMEDY = "`changeling --dry-run` lists the mutations of the code as it is now.";

/**
 * Finds the mutation that an ID names, in the code as it is now. A saved run says where to look and how to run the
 * tests, though `flags` override it. If no saved run has the ID, we search all mutations.
 */
export async function taskNamed(
  id: string,
  config: Config,
  flags: Partial<Config>,
  signal: AbortSignal,
): Promise<Found> {
  const saved = await findMutation(config.root, id).catch((error: unknown) => {
    if (error instanceof UsageError && id.trim()) return null;
    throw error;
  });
  const exists = (file = ""): boolean => file !== "" && existsSync(resolve(config.root, file));
  const file = saved?.subject.file ?? /:([^:]+):\d+:[0-9a-f]{5}$/.exec(id)?.[1];
  const isAsItWas =
    saved && exists(file) && sha256(readFileSync(resolve(config.root, file!))) === saved.report.sources[file!]!.sha256;
  const expressions = isAsItWas ? [`${file}:${saved.subject.line}`] : exists(file) ? [file!] : config.expressions;
  const state = await prepare(
    { ...config, ...saved?.settings, ...flags, expressions, ignoreSubjects: [], since: null, lines: false },
    signal,
  );
  signal.throwIfAborted();

  const report = reportOf(state);
  const found = saved ? successorsOf(saved, report) : named(report, id.trim());
  if (found.length > 1 && !saved) throw ambiguous(id, found);
  if (found.length === 0) {
    throw new UsageError(
      saved
        ? `The code of ${saved.mutation.id} has changed since the last run. ${REMEDY}`
        : `No mutation has ${id} in its ID. ${REMEDY}`,
    );
  }
  const [{ subject: own, mutation }] = found as [Placed];
  const subject = state.subjects[report.subjects.indexOf(own)]!;
  return { state, task: { subject, mutation: subject.mutations[own.mutations.indexOf(mutation)]! } };
}

/** A mutation keeps its expression and its hash when its code moves. */
function successorsOf({ subject: old, mutation: { hash } }: Placed, { subjects }: Report): Placed[] {
  return subjects
    .filter(({ expression }) => expression === old.expression)
    .sort((a, b) => Math.abs(a.line - old.line) - Math.abs(b.line - old.line))
    .flatMap((subject) =>
      subject.mutations.filter((it) => it.hash === hash).map((mutation) => ({ subject, mutation })),
    );
}
