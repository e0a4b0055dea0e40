import { execaSync } from "execa";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { globSync } from "tinyglobby";

/** The folders of the installed Ruby's standard library and of its gems. */
export function installedFolders(): string[] {
  const script = 'puts [RbConfig::CONFIG["rubylibdir"], *Gem.path].select { |path| File.directory?(path) }';
  return execaSync("ruby", ["-e", script], { lines: true }).stdout;
}

/** The `.rb` files at these paths, or with `limit` so many of them, evenly spread. */
export function corpusFiles(paths: readonly string[], limit = Infinity): string[] {
  const found = paths.flatMap((path) =>
    statSync(path).isFile() ? [resolve(path)] : globSync("**/*.rb", { cwd: path, absolute: true }),
  );
  const files = [...new Set(found)].sort();
  if (files.length <= limit) return files;
  return Array.from({ length: limit }, (_, index) => files[Math.floor((index * files.length) / limit)]!);
}
