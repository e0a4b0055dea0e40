import { basename } from "node:path";
import { isFinding, isKill } from "../../src/engine/status.js";
import type { Rankable } from "../../src/mutations/core-set.js";
import type { ReportMutation } from "../../src/report/document.js";
import { readReport } from "../../src/report/read.js";
import type { SubjectKind } from "../../src/subjects/subject.js";

export interface Judged extends Rankable {
  readonly isFinding: boolean;
}

/** The verdicts of one project. */
export interface KillData {
  readonly name: string;
  readonly subjects: readonly { readonly kind: SubjectKind; readonly mutations: readonly Judged[] }[];
}

export function readKillData(path: string): KillData {
  const { settings, summary, subjects } = readReport(path);
  if (settings.operators !== "light" || summary.statuses.pending > 0) {
    throw new Error(
      `${path} is not of a complete run with the default operators. Run the project again without flags.`,
    );
  }
  return {
    name: basename(path, ".json"),
    subjects: subjects.map(({ kind, mutations }) => ({
      kind,
      mutations: mutations.filter(({ status }) => isKill(status) || isFinding(status)).map(judgedOf),
    })),
  };
}

function judgedOf({ operator, line, hash, status, edits }: ReportMutation): Judged {
  const inBytes = edits.map(({ start, end, text }) => ({ start, end, bytes: Buffer.from(text) }));
  return { operator, line, hash, edits: inBytes, isFinding: isFinding(status) };
}
