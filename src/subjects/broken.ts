import { UsageError } from "../process/errors.js";
import { formatDiagnostics } from "../ruby/diagnostics.js";
import type { ParsedFile } from "../ruby/parse.js";
import { matches, parseExpression } from "./expression.js";
import type { Project } from "./project.js";
import type { Subject } from "./subject.js";

/** One expression, the files in which it was looked for, and what it matched there. */
export interface Search {
  readonly text: string;
  readonly files: readonly string[];
  readonly subjects: readonly Subject[];
}

/** Whether a search wants subjects of a broken file, which may hold more of them than the parser recovered. */
export function isAskedOf(
  project: Project,
  path: string,
  search: Search,
  isIgnored: (subject: Subject) => boolean,
): boolean {
  const { text, files, subjects } = search;
  if (!files.includes(path)) return false;
  const own = subjects.filter((subject) => subject.file.source.path === path);
  if (own.length > 0) return !own.every(isIgnored);

  const { form } = parseExpression(text);
  if (subjects.length === 0 || form === "path" || form === "source") return true;
  const opens = (scope: string): boolean => matches(text, { expression: "", scope, file: path, line: 0 });
  return form === "namespace" && [...project.outline(path).constants].some(opens);
}

/** A generator's `templates/model.rb` is ERB in spite of its name. */
export function isTemplate(project: Project, path: string): boolean {
  if (!/(^|\/)templates?\//.test(path)) return false;
  const { diagnostics, source } = project.parsed(path);
  return diagnostics.length > 0 && source.bytes.includes("<%");
}

export function brokenFileError(files: readonly ParsedFile[]): UsageError {
  const paths = files.map((file) => file.source.path);
  const remedy = `Correct ${paths.length === 1 ? "it" : "each"}, or leave it out with --ignore-subject ${paths[0]}.`;
  return new UsageError([...files.map(formatDiagnostics), `Cannot mutate ${paths.join(", ")}. ${remedy}`].join("\n"));
}

export function brokenFileNotice(file: ParsedFile, recover: boolean): string {
  if (recover) return formatDiagnostics(file);
  const [first] = file.diagnostics;
  return `Left out ${file.source.path}, which does not parse (line ${first!.range.line}: ${first!.message}).`;
}
