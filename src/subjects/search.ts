import { join, relative, resolve } from "node:path";
import { UsageError } from "../support/errors.js";
import { formatDiagnostics } from "../ruby/diagnostics.js";
import type { Node } from "../ruby/nodes.js";
import { parseFile, type ParsedFile } from "../ruby/parse.js";
import { query } from "../ruby/query.js";
import { filesMatching, isFile, isFolder, SOURCE_FOLDERS } from "./files.js";

export interface SearchOptions {
  /** What paths are relative to. The default is the working folder. */
  readonly cwd?: string | undefined;
  /** The Ruby to read the code as, such as `3.3`. The default is 4.0. */
  readonly rubyVersion?: string | undefined;
  /** Called for each file that has syntax errors or cannot be read. The search continues. */
  readonly warn?: ((notice: string) => void) | undefined;
}

/** A node that `search` found, with its place and its whole code. */
export interface Match {
  readonly file: string;
  readonly line: number;
  /** Counts characters from 1, as editors do. */
  readonly column: number;
  readonly code: string;
  readonly node: Node;
}

function filesAt(cwd: string, path: string): string[] {
  const absolute = resolve(cwd, path);
  if (isFile(absolute)) return [absolute];
  if (isFolder(absolute)) return filesMatching(absolute, ["**/*.rb"]).map((file) => join(absolute, file));
  const matched = filesMatching(cwd, [path]).map((file) => resolve(cwd, file));
  if (matched.length === 0) throw new UsageError(`There is no file or folder ${path}. Check the path.`);
  return matched;
}

function matchesIn({ root, source }: ParsedFile, xpath: string): Match[] {
  // An empty list of parameters has no place in the source.
  return query(xpath, root)
    .flatMap((node) => (node.loc?.expression ? [{ node, range: node.loc.expression }] : []))
    .sort((a, b) => a.range.start - b.range.start)
    .map(({ node, range }) => ({
      file: source.path,
      line: range.line,
      column: range.column + 1,
      code: source.text(range),
      node,
    }));
}

/**
 * Gives the code that an XPath selects in files, folders or globs, in source order, as `changeling search` does. With
 * no paths it looks in lib/ and app/, or if there is neither, in the whole folder.
 */
export function* search(xpath: string, paths: readonly string[] = [], options: SearchOptions = {}): Generator<Match> {
  const { cwd = process.cwd(), rubyVersion, warn } = options;
  // A faulty XPath is refused even where there is no file.
  query(xpath, null);
  const sources = SOURCE_FOLDERS.filter((folder) => isFolder(join(cwd, folder)));
  const places = [paths, sources, ["."]].find((choice) => choice.length > 0)!;
  for (const path of new Set(places.flatMap((place) => filesAt(cwd, place)))) {
    let file: ParsedFile;
    try {
      file = parseFile(cwd, relative(cwd, path), { rubyVersion });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      warn?.(error.message);
      continue;
    }
    if (file.diagnostics.length > 0) warn?.(formatDiagnostics(file));
    yield* matchesIn(file, xpath);
  }
}
