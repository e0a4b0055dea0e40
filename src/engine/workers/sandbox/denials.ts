import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isWithin, mayAccess, realPath } from "./folders.js";
import type { Workspace } from "./workspace.js";

const DENIED = "(?:Permission denied|Read-only file system|Operation not permitted)";
/** These match a denied write in the words of Ruby, of most commands and of a shell, in that order. */
const MESSAGES = [
  `${DENIED}(?: @ \\w+)? - (?:bind\\(2\\) for )?\\(?(?:.*, (?=/))?(.+?)\\)?(?: \\(Errno::\\w+\\))?$`,
  `['‘"\`]([^'’"\`]+)['’"]: ${DENIED}`,
  ` (/[^:'’"]+): ${DENIED}`,
].map((pattern) => new RegExp(pattern, "gm"));
const MOST_NAMED = 3;

/** The output of unmutated tests may show writes that only the sandbox denied. This returns advice for each path. */
export function deniedWrites({ sandbox, config }: Workspace, output: string): string[] {
  if (sandbox.level === "copy") return [];
  const named = MESSAGES.flatMap((pattern) => [...output.matchAll(pattern)].map(([, path]) => path!));
  const paths = named.map((path) => resolve(config.root, path.replace(/^.*\/changeling-\w{6}\/\w+\/view(?=\/)/, "")));
  const advice = paths.flatMap((path) => {
    let there = path;
    while (!existsSync(there)) there = dirname(there);
    const isOwn =
      realPath(there) === config.root || config.writable.some((it) => isWithin(resolve(config.root, it), there));
    if (isOwn || !mayAccess(there)) return [];
    return [[there, `The sandbox denied a write to ${path}. To allow it, pass --writable ${there}`] as const];
  });
  return [...new Map(advice).values()].slice(0, MOST_NAMED);
}
