import { posix } from "node:path";
import type { Placed, Report, ReportSubject } from "./document.js";
import { sourceIn, spanOf } from "./sources.js";

/** Both count from 1, and columns are in UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** What a mutation replaces, up to and without `end`. */
export function locationOf(report: Report, { subject, mutation }: Placed): { start: Position; end: Position } {
  const source = sourceIn(report, subject.file);
  const position = (offset: number): Position => {
    const line = source.lineAt(offset);
    return { line, column: source.text({ start: source.lineStart(line), end: offset }).length + 1 };
  };
  const { start, end } = spanOf(mutation.edits);
  return { start: position(start), end: position(end) };
}

/** Code hosts name a file from the top of the repository, which the project can be a folder of. */
export function pathInRepository({ folder }: Report, { file }: ReportSubject): string {
  return posix.join(folder, file);
}
