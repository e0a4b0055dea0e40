import { posix } from "node:path";
import type { Placed, Report, ReportSubject } from "./document.js";
import { sourceIn, spanOf } from "./sources.js";

/** Both count from 1, and columns are in UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The range that a mutation replaces. `end` is exclusive. */
export function locationOf(report: Report, { subject, mutation }: Placed): { start: Position; end: Position } {
  const source = sourceIn(report, subject.file);
  const position = (offset: number): Position => {
    const line = source.lineAt(offset);
    return { line, column: source.text({ start: source.lineStart(line), end: offset }).length + 1 };
  };
  const { start, end } = spanOf(mutation.edits);
  return { start: position(start), end: position(end) };
}

/** The project can be a subfolder of its repository. Hosts such as GitHub want paths from the repository's top. */
export function pathInRepository({ folder }: Report, { file }: ReportSubject): string {
  return posix.join(folder, file);
}
