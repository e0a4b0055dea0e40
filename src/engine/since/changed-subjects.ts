import { hasFrozenStrings } from "../../mutations/magic.js";
import { directivesIn } from "../../mutations/noise/directives.js";
import type { ParsedFile } from "../../ruby/parse.js";
import type { Span } from "../../ruby/source-map.js";
import { descendants } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import type { ProjectFiles, Version } from "./project-files.js";

/** How the subjects of the changed source files differ, whether or not the run's expressions match them. */
export interface SubjectChanges {
  /** All subjects that those files had at the base. */
  readonly before: readonly Subject[];
  /** The subjects whose text is new. An edited subject is here, and its old version is in `removed`. */
  readonly added: readonly Subject[];
  readonly removed: readonly Subject[];
}

/** Subjects are compared, and not lines. So a hunk that only deletes is a change, and code that only moved is not. */
export function compareSubjects(files: ProjectFiles): SubjectChanges {
  const read = (version: Version): Map<Subject, string> =>
    new Map(files.changedSources(version).flatMap((file) => describeAll(file, files.project.subjectsIn(file))));
  const [now, before] = [read("now"), read("before")];
  return { before: [...before.keys()], added: missingFrom(before, now), removed: missingFrom(now, before) };
}

/** The items whose text is not among the others. If a text is there once and here twice, the second is missing. */
export function missingFrom<T>(others: ReadonlyMap<T, string>, items: ReadonlyMap<T, string>): T[] {
  const counts = new Map<string, number>();
  for (const text of others.values()) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...items].flatMap(([item, text]) => {
    const left = counts.get(text) ?? 0;
    counts.set(text, left - 1);
    return left > 0 ? [] : [item];
  });
}

/** Those of the run's subjects that are new or edited. */
export function editedAmong(subjects: readonly Subject[], { added }: SubjectChanges): Subject[] {
  const nodes = new Set(added.map(({ node }) => node));
  return subjects.filter(({ node }) => nodes.has(node));
}

/** The subject's source, with its Sorbet `sig` and its heredocs. */
export function spanOf({ node, signature }: Subject): Span {
  const ends = [...descendants(node)].map(({ loc }) => loc?.heredoc_end?.end ?? 0);
  const end = ends.reduce((most, each) => Math.max(most, each), node.loc!.expression!.end);
  return { start: (signature ?? node).loc!.expression!.start, end };
}

/**
 * Gives each subject the text by which its versions are compared: its name, its visibility and its source, whether its
 * strings are frozen, and the comments that switch its mutations off.
 */
function describeAll(file: ParsedFile, subjects: readonly Subject[]): [Subject, string][] {
  const [directives, isFrozen] = [file.root ? directivesIn(file) : [], hasFrozenStrings(file)];
  return subjects.map((subject) => {
    const { start, end, line, lastLine } = subject.node.loc!.expression!;
    const disabled = directives
      .filter(
        ({ covers, line: at }) =>
          (covers && covers.start <= start && end <= covers.end) || (line <= at && at <= lastLine),
      )
      .map(({ selectors }) => selectors);
    const text = file.source.text(spanOf(subject)).replaceAll("\r\n", "\n");
    return [subject, JSON.stringify([subject.expression, subject.visibility, isFrozen, disabled, text])];
  });
}
