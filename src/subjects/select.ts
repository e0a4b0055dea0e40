import { realpathSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { UsageError } from "../process/errors.js";
import { brokenFileError, brokenFileNotice, isAskedOf, isTemplate } from "./broken.js";
import { candidateOf, fromRoot, matches, parseExpression, withPath } from "./expression.js";
import { distinctFiles, filesMatching, isFile, rubyFilesIn, SOURCE_FOLDERS } from "./files.js";
import { Project, type ProjectOptions } from "./project.js";
import type { Subject } from "./subject.js";
import { noSubjects, unmatched } from "./unmatched.js";

export interface SelectOptions extends ProjectOptions {
  /** None means everything under lib/ and app/. */
  readonly expressions?: readonly string[];
  readonly ignoreSubjects?: readonly string[];
  /** Go on with what the parser recovered of a broken file. Such subjects can be listed, but not mutated. */
  readonly recover?: boolean;
}

export interface Selection {
  /** In source order. Never empty. */
  readonly subjects: Subject[];
  readonly notices: string[];
}

/** The subjects that the expressions select. It is a usage error if any of them matches nothing. */
export function selectSubjects(options: SelectOptions): Selection {
  const { root, recover = false } = options;
  const project = new Project(options);
  const given = (options.expressions ?? []).map((text) => normalise(text, root));
  const ignores = (options.ignoreSubjects ?? []).map((text) => normalise(text, root));
  const isIgnored = (subject: Subject): boolean => ignores.some((text) => matches(text, candidateOf(subject)));

  const searches = (given.length > 0 ? given : defaultFolders(project)).map((text) => {
    const files = filesFor(text, project, root).filter((path) => !isTemplate(project, path));
    const subjects = files.flatMap(project.subjects).filter((subject) => matches(text, candidateOf(subject)));
    return { text, files, subjects };
  });

  const files = distinctFiles(
    root,
    searches.flatMap((search) => search.files),
  );
  const broken = files.filter((path) => project.parsed(path).diagnostics.length > 0 && !isIgnoredFile(path, ignores));
  const asked = broken.filter((path) => searches.some((search) => isAskedOf(project, path, search, isIgnored)));
  if (asked.length > 0 && !recover) throw brokenFileError(asked.map(project.parsed));
  const notices = broken.map((path) => brokenFileNotice(project.parsed(path), recover));

  const found = new Set(searches.flatMap((search) => search.subjects));
  const misses = given.length > 0 ? searches.filter((search) => search.subjects.length === 0) : [];
  if (misses.length > 0 || found.size === 0) {
    const message = misses.length > 0 ? unmatched(misses, project, root) : noSubjects(project, root);
    throw new UsageError([...notices, message].join("\n"));
  }

  const subjects = files.flatMap(project.subjects).filter((subject) => found.has(subject) && !isIgnored(subject));
  if (subjects.length === 0) {
    throw new UsageError(`Every subject is ignored, by ${ignores.join(", ")}. Ignore less, or select more.`);
  }
  return { subjects, notices: given.length > 0 ? notices : [...notices, ...idleIgnores(ignores, [...found])] };
}

/** Paths become relative to the root, as those of subjects are. */
function normalise(text: string, root: string): string {
  return withPath(text, (path) => fromRoot(root, isAbsolute(path) ? realPath(path) : path));
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** A project with its code elsewhere says where by `--include`. */
function defaultFolders(project: Project): string[] {
  const isUsual = project.files().some((path) => SOURCE_FOLDERS.includes(path.split("/")[0]!));
  return (isUsual ? SOURCE_FOLDERS : project.folders).map((folder) => `./${folder}`);
}

function filesFor(text: string, project: Project, root: string): string[] {
  const expression = parseExpression(text);
  switch (expression.form) {
    case "path": {
      const path = fromRoot(root, expression.path);
      return isFile(resolve(root, path)) ? [path] : rubyFilesIn(root, path);
    }
    case "source":
      return filesMatching(root, [expression.glob]).filter((path) => path.endsWith(".rb") || !text.endsWith("*"));
    case "descendants":
      return project.files();
    default:
      return [...new Set([...project.filesAbout(expression.scope), ...project.unread()])];
  }
}

function isIgnoredFile(file: string, ignores: readonly string[]): boolean {
  const isPlace = (text: string): boolean => ["path", "source"].includes(parseExpression(text).form);
  return ignores.some((text) => isPlace(text) && matches(text, { expression: "", scope: "", file, line: 0 }));
}

/** Only when all is selected does an ignore that matches nothing point to a slip. */
function idleIgnores(ignores: readonly string[], subjects: readonly Subject[]): string[] {
  const isName = (text: string): boolean => "scope" in parseExpression(text);
  return ignores
    .filter((text) => isName(text) && !subjects.some((subject) => matches(text, candidateOf(subject))))
    .map((text) => `No subject matches ${text}, so it ignores nothing.`);
}
