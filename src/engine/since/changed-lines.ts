import { diffArrays } from "diff";
import type { Source } from "../../ruby/source.js";
import type { Subject } from "../../subjects/subject.js";
import type { SubjectChanges } from "./changed-subjects.js";
import type { ProjectFiles } from "./project-files.js";

/**
 * Finds the new and edited lines in the file of each edited subject. If the subject came from another file, as after a
 * rename, its file is compared with that one.
 */
export function changedLines(
  edited: readonly Subject[],
  { removed }: SubjectChanges,
  files: ProjectFiles,
): Map<Subject, ReadonlySet<number>> {
  const known = new Map<string, Set<number>>();
  return new Map(
    edited.map((subject) => {
      const { source } = subject.file;
      const origins = removed.filter(({ expression }) => expression === subject.expression).map(({ file }) => file);
      const hasMoved = origins.length > 0 && origins.every((file) => file.source.path !== source.path);
      const old = (hasMoved ? origins[0] : files.parse(source.path, "before"))?.source;
      const key = `${source.path}\0${old?.path}`;
      if (!known.has(key)) known.set(key, addedLines(old ? linesOf(old) : [], linesOf(source)));
      return [subject, known.get(key)!];
    }),
  );
}

function linesOf(source: Source): string[] {
  return source.text({ start: source.lineStart(1), end: source.bytes.length }).split(/\r?\n/);
}

function addedLines(before: string[], now: string[]): Set<number> {
  const lines = new Set<number>();
  let line = 1;
  for (const { added, removed, count } of diffArrays(before, now)) {
    if (added) for (let offset = 0; offset < count; offset++) lines.add(line + offset);
    if (!removed) line += count;
  }
  return lines;
}
