import { realpathSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { UsageError } from "../support/errors.js";
import { pause } from "../support/pause.js";
import { formatDiagnostics } from "../ruby/diagnostics.js";
import { isErb } from "../ruby/template/tags.js";
import { isErbInDisguise, leaveOut, parseOrLeaveOut, type BrokenFile } from "./broken.js";
import { describeSubject, type SubjectDescription } from "./describe.js";
import { candidateOf, fromRoot, isPlace, matches, parseExpression, withPath } from "./expression.js";
import { distinctFiles, filesMatching, isFile, isMisnamed, rubyFilesIn, SOURCE_FOLDERS } from "./files.js";
import { isView, templatesIn } from "./files.js";
import { Project, type ProjectOptions } from "./project.js";
import type { Subject } from "./subject.js";
import { noSubjects, unmatched, type Search } from "./unmatched.js";

export interface SelectOptions extends ProjectOptions {
  /** None means everything under lib/ and app/. */
  readonly expressions?: readonly string[];
  /** Expressions for the subjects to leave out. */
  readonly ignoreSubjects?: readonly string[];
}

export interface Selection<T = Subject> {
  /** In source order. Never empty. */
  readonly subjects: T[];
  /** Remarks for the user, such as the errors of a file that was passed over. */
  readonly notices: string[];
}

/**
 * Gives the subjects that the expressions select, each with its tree. For those of a run, pass `{ ...config, macros }`
 * with the `macros` from `loadPlugins`. It throws if an expression matches nothing, or asks for a file with syntax
 * errors.
 */
export function selectSubjects(options: SelectOptions): Selection {
  return completed(select(options, (subject) => subject, false));
}

/** Like `selectSubjects`, but lets other work go on between the files. After an interrupt it selects nothing. */
export async function selectSubjectsWithPauses(options: SelectOptions, signal?: AbortSignal): Promise<Selection> {
  const steps = select(options, (subject) => subject, false);
  while (!signal?.aborted) {
    const step = steps.next();
    if (step.done) return step.value;
    await pause();
  }
  return { subjects: [], notices: [] };
}

/**
 * Like `selectSubjects`, but gives the plain data of `changeling subjects --json`. It does not refuse a file with
 * syntax errors, and includes the subjects that the parser recovered from it.
 */
export function listSubjects(options: SelectOptions): Selection<SubjectDescription> {
  return completed(select(options, describeSubject, true));
}

function completed<T>(steps: Generator<void, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Parses one file at each step, so that its tree can be freed unless the result of `keep` refers to it. */
function* select<T>(
  options: SelectOptions,
  keep: (subject: Subject) => T,
  recover: boolean,
): Generator<void, Selection<T>> {
  const { root } = options;
  const project = new Project(options);
  const given = (options.expressions ?? []).map((text) => normalise(text, root));
  const ignores = (options.ignoreSubjects ?? []).map((text) => normalise(text, root));
  const texts = given.length > 0 ? given : defaultFolders(project);
  const searches = texts.map((text): Search => ({ text, files: new Set(filesFor(text, project, root)), found: 0 }));

  const subjects: T[] = [];
  const notices: string[] = [];
  const broken: BrokenFile[] = [];
  const usedIgnores = new Set<string>();
  for (const path of distinctFiles(
    root,
    searches.flatMap(({ files }) => [...files]),
  )) {
    if (isMisnamed(root, path)) {
      notices.push(`Left out ${path}, whose name is not in UTF-8. Rename it.`);
      continue;
    }
    yield;
    const isIgnored = isIgnoredFile(path, ignores);
    const file = isErb(path)
      ? parseOrLeaveOut(() => project.parse(path), isIgnored ? [] : notices)
      : project.parse(path);
    if (!file || isErbInDisguise(file)) continue;
    const tally = { file, matched: 0, kept: 0 };
    const here = searches.filter(({ files }) => files.has(path));
    for (const subject of project.subjectsIn(file)) {
      const candidate = candidateOf(subject);
      const hits = here.filter(({ text }) => matches(text, candidate));
      if (hits.length === 0) continue;
      const matchingIgnores = ignores.filter((text) => matches(text, candidate));
      for (const search of hits) search.found++;
      for (const text of matchingIgnores) usedIgnores.add(text);
      tally.matched++;
      if (matchingIgnores.length > 0) continue;
      tally.kept++;
      subjects.push(keep(subject));
    }
    if (file.diagnostics.length > 0 && !isIgnored) broken.push(tally);
  }

  notices.push(...(recover ? broken.map(({ file }) => formatDiagnostics(file)) : leaveOut(broken, searches)));
  const misses = searches.filter(({ found }) => found === 0);
  if (misses.length > 0 && (given.length > 0 || misses.length === searches.length)) {
    const message = given.length > 0 ? unmatched(misses, project, root) : noSubjects(project, root);
    throw new UsageError([...notices, message].join("\n"));
  }
  if (subjects.length === 0) {
    throw new UsageError(`Every subject is ignored, by ${[...usedIgnores].join(", ")}. Ignore less, or select more.`);
  }

  // An ignored name that matches nothing is probably a typo, but we can tell only if all subjects were selected.
  const unused = given.length > 0 ? [] : ignores.filter((text) => !isPlace(text) && !usedIgnores.has(text));
  return {
    subjects,
    notices: [...notices, ...unused.map((text) => `No subject matches ${text}, so it ignores nothing.`)],
  };
}

/** Paths become relative to the root, as those of subjects are. */
export function normalise(text: string, root: string): string {
  return withPath(text, (path) => fromRoot(root, isAbsolute(path) ? realPath(path) : path));
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** The default is lib/ and app/. If those have no Ruby files, we also use the folders given by `--include`. */
export function defaultFolders(project: Project): string[] {
  const isUsual = project.files().some((path) => SOURCE_FOLDERS.includes(path.split("/")[0]!));
  return (isUsual ? SOURCE_FOLDERS : project.folders).map((folder) => `./${folder}`);
}

export function filesFor(text: string, project: Project, root: string): string[] {
  const expression = parseExpression(text);
  switch (expression.form) {
    case "path": {
      const path = fromRoot(root, expression.path);
      return isFile(resolve(root, path)) ? [path] : [...rubyFilesIn(root, path), ...templatesIn(root, path)];
    }
    case "source":
      return filesMatching(root, [expression.glob]).filter(
        (path) => path.endsWith(".rb") || isView(path) || !text.endsWith("*"),
      );
    case "descendants":
      return project.files();
    default: {
      const templates = expression.scope === "" ? project.templates() : [];
      return [...new Set([...project.filesAbout(expression.scope), ...project.unread(), ...templates])];
    }
  }
}

function isIgnoredFile(file: string, ignores: readonly string[]): boolean {
  return ignores.some((text) => isPlace(text) && matches(text, { expression: "", scope: "", file, line: 0 }));
}
