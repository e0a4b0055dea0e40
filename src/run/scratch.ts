import { constants, cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { STATE_FOLDER } from "./folder.js";

/** Large, and not for tests to change. A gemspec may ask git for its files. */
const LINKED = new Set([".git", "node_modules"]);

/**
 * Copies the project into `folder`, and returns the copy's root. The project's neighbours are linked beside it, for a
 * Gemfile's `path: "../core"`.
 */
export function scratchCopy(root: string, folder: string): string {
  const copy = join(folder, basename(root) || "project");
  mkdirSync(copy, { recursive: true });
  for (const name of neighbours(root)) symlinkSync(join(dirname(root), name), join(folder, name));
  for (const name of readdirSync(root)) {
    const [from, to] = [join(root, name), join(copy, name)];
    if (LINKED.has(name)) symlinkSync(from, to);
    else if (name !== STATE_FOLDER) copyTree(from, to, folder);
  }
  return copy;
}

function neighbours(root: string): string[] {
  try {
    return readdirSync(dirname(root)).filter((name) => name !== basename(root));
  } catch {
    return [];
  }
}

function copyTree(from: string, to: string, destination: string): void {
  const filter = (path: string): boolean => path !== destination && !/\.(sock|fifo)$/.test(path);
  cpSync(from, to, { recursive: true, verbatimSymlinks: true, mode: constants.COPYFILE_FICLONE, filter });
}
