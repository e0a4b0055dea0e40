import { execaSync } from "execa";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { ROOT } from "../../scripts/install.js";

/** The folders of the installed Ruby's standard library, of its gems, and of those that the tests install. */
export function installedFolders(): string[] {
  const script = 'puts [RbConfig::CONFIG["rubylibdir"], *Gem.path]';
  return [...execaSync("ruby", ["-e", script], { lines: true }).stdout, join(ROOT, "vendor")].filter(existsSync);
}

/** The distinct `.rb` files at these paths, or with `limit` so many of them, evenly spread. */
export function corpusFiles(paths: readonly string[], limit = Infinity): string[] {
  const found = paths.flatMap((path) =>
    statSync(path).isFile() ? [resolve(path)] : globSync("**/*.rb", { cwd: path, absolute: true }),
  );
  // A gem may be installed twice.
  const files = [...new Map(found.sort().map((path) => [readFileSync(path, "latin1"), path])).values()];
  if (files.length <= limit) return files;
  return Array.from({ length: limit }, (_, index) => files[Math.floor((index * files.length) / limit)]!);
}
