import { diffLines, diffOf } from "../diff.js";
import type { Report, ReportMutation, ReportSubject } from "../document.js";
import { wellFormed } from "../visible.js";
import { listOf, mapped, stringify } from "./json-pieces.js";

export interface JsonMutation extends ReportMutation {
  /** One hunk of a unified diff, with its `@@` header. */
  readonly diff: string;
}

export interface JsonSubject extends ReportSubject {
  readonly mutations: readonly JsonMutation[];
}

/** What `--report json` writes: the report, with a diff for each mutation. */
export interface JsonReport extends Report {
  readonly subjects: readonly JsonSubject[];
}

export function render(report: Report): Iterable<string> {
  return jsonOf(report, (subject) => subjectWithDiffs(report, subject));
}

export function withDiffs(report: Report): JsonReport {
  return { ...report, subjects: report.subjects.map((subject) => subjectWithDiffs(report, subject)) };
}

function subjectWithDiffs(report: Report, subject: ReportSubject): JsonSubject {
  const mutations = subject.mutations.map((mutation) => ({
    ...mutation,
    diff: wellFormed(`${diffLines(diffOf(report, { subject, mutation })).join("\n")}\n`),
  }));
  return { ...subject, mutations };
}

/** Each line after the first holds one subject, so that a report too large for one string can be read. */
export function* jsonOf({ subjects, ...rest }: Report, expand: (subject: ReportSubject) => object): Iterable<string> {
  yield `${stringify(rest).slice(0, -1)},"subjects":`;
  yield* listOf(mapped(subjects, expand));
  yield "}\n";
}
