import { descendants } from "../../ruby/tree.js";
import { subjectsOf, type FindOptions } from "../../subjects/find.js";
import type { Subject } from "../../subjects/subject.js";
import type { Versions } from "./since.js";

/**
 * The subjects of changed files that no changed file had just so before. Comparing subjects, and not lines, sees to
 * hunks that only delete, and to code that only moved within a file or to another.
 */
export function editedSubjects(
  subjects: readonly Subject[],
  { now, before }: Versions,
  options: FindOptions,
): Subject[] {
  const changed = new Set(now.map((file) => file.source.path));
  const known = new Set(before.flatMap((file) => subjectsOf(file, options)).map(describe));
  return subjects.filter((subject) => changed.has(subject.file.source.path) && !known.has(describe(subject)));
}

/** Its lines with their heredocs, and any comment above that switches mutations off. */
function describe({ expression, visibility, file, node }: Subject): string {
  const { source, comments } = file;
  const { start, end, line } = node.loc!.expression!;
  const last = [...descendants(node)].reduce((most, { loc }) => Math.max(most, loc?.heredoc_end?.end ?? 0), end);
  const above = comments.filter(({ range, text }) => range.lastLine === line - 1 && text.includes(":disable"));
  const text = source.text({ start, end: last }).replaceAll("\r\n", "\n");
  return [expression, visibility, ...above.map((comment) => comment.text), text].join("\n");
}
