import { statSync, type Stats } from "node:fs";
import { globSync } from "tinyglobby";

export const SOURCE_FOLDERS: readonly string[] = ["lib", "app"];
export const TEST_FOLDERS: readonly string[] = ["test", "spec"];

export function isFile(path: string): boolean {
  return stat(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return stat(path)?.isDirectory() ?? false;
}

function stat(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The files that the patterns match, relative to the folder, in an order that is the same on every machine. */
export function filesMatching(folder: string, patterns: readonly string[]): string[] {
  return globSync(patterns, { cwd: folder, expandDirectories: false, ignore: "**/node_modules/**" }).sort();
}
