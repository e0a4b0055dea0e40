import { existsSync } from "node:fs";
import { delimiter, isAbsolute, relative, resolve } from "node:path";
import { withPath } from "../subjects/expression.js";
import type { Settings } from "./keys.js";

/** Flags name paths from where the user stands. A config names them from the project's root. */
export function rebase(flags: Settings, cwd: string, root: string): Settings {
  const output = (path: string): string => relative(root, resolve(cwd, path)) || ".";
  // What is not found here is left to be found from the root, so `-I lib` works from spec/ too.
  const input = (path: string, suffix = ""): string => {
    const fixed = path.replace(/[^/]*[*{].*/s, "");
    const isHere = ["", suffix].some((end) => existsSync(resolve(cwd, fixed + end)));
    return isHere && !isAbsolute(path) ? output(path) : path;
  };
  const explicit = (path: string): string => (/^\.{0,2}\//.test(path) ? path : `./${path}`);
  const feature = (name: string): string => (/^\.\.?\//.test(name) ? explicit(input(name, ".rb")) : name);
  const plugin = (name: string): string => (existsSync(resolve(cwd, name)) ? explicit(input(name)) : name);
  const expression = (text: string): string => (cwd === root ? text : withPath(text, input));

  return {
    ...flags,
    expressions: flags.expressions?.map(expression),
    ignoreSubjects: flags.ignoreSubjects?.map(expression),
    includes: flags.includes?.flatMap((paths) => paths.split(delimiter).filter(Boolean)).map((path) => input(path)),
    requires: flags.requires?.map(feature),
    plugins: flags.plugins?.map(plugin),
    afterFork: flags.afterFork && input(flags.afterFork),
    writable: flags.writable?.map((path) => input(path)),
    balance: flags.balance && input(flags.balance),
    ruby: flags.ruby?.includes("/") ? resolve(cwd, flags.ruby) : flags.ruby,
    reports: flags.reports?.map((report) => report.replace(/(?<=^[^:]*:)[^/].*/s, output)),
  };
}
