import { diffLines, diffOf } from "../diff.js";
import type { Report, ReportSubject } from "../document.js";
import { wellFormed } from "../visible.js";
import { listOf, mapped, stringify } from "./json-pieces.js";

export function render(report: Report): Iterable<string> {
  return jsonOf(report, (subject) => ({
    ...subject,
    mutations: subject.mutations.map((mutation) => ({
      ...mutation,
      diff: wellFormed(`${diffLines(diffOf(report, { subject, mutation })).join("\n")}\n`),
    })),
  }));
}

/** Each line after the first holds one subject, so that a report too large for one string can be read. */
export function* jsonOf({ subjects, ...rest }: Report, expand: (subject: ReportSubject) => object): Iterable<string> {
  yield `${stringify(rest).slice(0, -1)},"subjects":`;
  yield* listOf(mapped(subjects, expand));
  yield "}\n";
}
