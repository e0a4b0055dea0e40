import { statSync } from "node:fs";
import { join } from "node:path";
import { parseFile, type ParsedFile } from "../../ruby/parse.js";
import { filesMatching, isMisnamed, SOURCE_FOLDERS } from "../../subjects/files.js";
import type { RunState } from "../state.js";

/** Past this, parsing the rest of a project would cost a small run more than the cache can save it. */
const MOST_BYTES = 8 * 2 ** 20;

/**
 * The source files that hold no subject of the run. With probes in them, a verdict depends on those of their methods
 * that ran. Without, it depends on the whole of each file that loaded.
 */
export function otherSources({ config, subjects }: RunState): ParsedFile[] {
  const known = new Set(subjects.map(({ subject }) => subject.file.source.path));
  const patterns = SOURCE_FOLDERS.map((folder) => `${folder}/**/*.rb`);
  const paths = filesMatching(config.root, patterns).filter(
    (path) => !known.has(path) && !isMisnamed(config.root, path),
  );
  if (paths.reduce((bytes, path) => bytes + statSync(join(config.root, path)).size, 0) > MOST_BYTES) return [];
  const files = paths.map((path) => parseFile(config.root, path, subjects[0]?.subject.file.options));
  return files.filter((file) => file.diagnostics.length === 0);
}
