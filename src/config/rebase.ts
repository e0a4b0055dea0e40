import { existsSync } from "node:fs";
import { delimiter, isAbsolute, relative, resolve } from "node:path";
import { withPath } from "../subjects/expression.js";
import type { Key } from "./key.js";
import { ALL_KEYS, type Settings } from "./keys.js";

/**
 * Paths in flags are relative to the current folder. This makes them relative to the project's root, as in a config.
 */
export function rebase(flags: Settings, cwd: string, root: string): Settings {
  const output = (path: string): string => relative(root, resolve(cwd, path)) || ".";
  // A path that is not in the current folder stays as it is, and so starts from the root. Then `-I lib` works from
  // spec/ too.
  const input = (path: string, suffix = ""): string => {
    const fixed = path.replace(/[^/]*[*{].*/s, "");
    const isHere = ["", suffix].some((end) => existsSync(resolve(cwd, fixed + end)));
    return isHere && !isAbsolute(path) ? output(path) : path;
  };
  const explicit = (path: string): string => (/^\.{0,2}\//.test(path) ? path : `./${path}`);
  const feature = (name: string): string => (/^\.\.?\//.test(name) ? explicit(input(name, ".rb")) : name);
  const plugin = (name: string): string => (existsSync(resolve(cwd, name)) ? explicit(input(name)) : name);
  const expression = (text: string): string => (cwd === root ? text : withPath(text, input));

  const rebased: Record<NonNullable<Key["paths"]>, (text: string) => string | string[]> = {
    input: (path) => input(path),
    output,
    folders: (paths) => paths.split(delimiter).flatMap((path) => (path ? input(path) : [])),
    features: feature,
    plugins: plugin,
    expressions: expression,
    command: (name) => (name.includes("/") ? resolve(cwd, name) : name),
    reports: (report) => report.replace(/(?<=^[^:]*:)[^/].*/s, output),
  };
  const entries = ALL_KEYS.map(([name, { paths }]) => {
    const value = flags[name] as string | string[] | undefined;
    if (!paths || value === undefined) return [name, value];
    return [name, Array.isArray(value) ? value.flatMap((text) => rebased[paths](text)) : rebased[paths](value)];
  });
  return Object.fromEntries(entries) as Settings;
}
