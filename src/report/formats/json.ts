import { diffLines, diffOf } from "../diff.js";
import type { Report, ReportSubject } from "../document.js";
import { wellFormed } from "../visible.js";

/** How the first line ends. Each later one holds a subject, so that a large report can be read line by line. */
export const SUBJECTS_START = ',"subjects":[\n';

export function render(report: Report): Iterable<string> {
  return jsonOf(report, (subject) => ({
    ...subject,
    mutations: subject.mutations.map((mutation) => ({
      ...mutation,
      diff: wellFormed(`${diffLines(diffOf(report, { subject, mutation })).join("\n")}\n`),
    })),
  }));
}

export function* jsonOf({ subjects, ...rest }: Report, expand: (subject: ReportSubject) => object): Iterable<string> {
  yield stringify(rest).slice(0, -1) + SUBJECTS_START;
  for (const [index, subject] of subjects.entries()) {
    yield `${stringify(expand(subject))}${index < subjects.length - 1 ? "," : ""}\n`;
  }
  yield "]}\n";
}

/** JSON that every parser takes and that is safe to print: no lone surrogate, and no raw control character. */
export function stringify(value: unknown): string {
  let json = JSON.stringify(value);
  if (json.includes("\\ud")) json = JSON.stringify(value, (_, it) => (typeof it === "string" ? wellFormed(it) : it));
  return json.replace(/[\x7f-\x9f\u2028\u2029]|#(?=#\[)/g, unicodeEscape);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
