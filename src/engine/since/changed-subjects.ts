import type { ParsedFile } from "../../ruby/parse.js";
import { descendants } from "../../ruby/tree.js";
import { subjectsOf, type FindOptions } from "../../subjects/find.js";
import type { Subject } from "../../subjects/subject.js";

/** The changed files, as they are and as they were. */
export interface Versions {
  readonly now: readonly ParsedFile[];
  readonly before: readonly ParsedFile[];
}

/**
 * The subjects in changed files whose text was in none of those files before. Subjects are compared, and not lines,
 * so a hunk that only deletes counts as a change, and code that only moved does not.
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

/**
 * Returns the text by which two versions of a subject are compared: its name, its visibility, any comment above it that
 * switches mutations off, and its source with its heredocs.
 */
function describe({ expression, visibility, file, node }: Subject): string {
  const { source, comments } = file;
  const { start, end, line } = node.loc!.expression!;
  const last = [...descendants(node)].reduce((most, { loc }) => Math.max(most, loc?.heredoc_end?.end ?? 0), end);
  const above = comments.filter(({ range, text }) => range.lastLine === line - 1 && text.includes(":disable"));
  const text = source.text({ start, end: last }).replaceAll("\r\n", "\n");
  return [expression, visibility, ...above.map((comment) => comment.text), text].join("\n");
}
