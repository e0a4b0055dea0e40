import { UsageError } from "../../support/errors.js";
import { git } from "../../support/git.js";

/** A Ruby file that differs from the base. Paths are relative to the project, which may lie inside its repository. */
export interface Change {
  /** Null if it was deleted. */
  readonly path: string | null;
  /** Null if it is new. */
  readonly before: { readonly path: string; readonly bytes: Buffer } | null;
}

/** Returns the commit at which HEAD branched off from `ref`. */
export async function mergeBase(root: string, ref: string): Promise<string> {
  const ask = async (...args: string[]): Promise<string | undefined> => (await git(root, args))?.toString().trim();
  const shallow = await ask("rev-parse", "--is-shallow-repository");
  if (shallow === undefined) {
    throw new UsageError("--since needs a git repository, and git finds none that it may read here. Leave it out.");
  }
  const deepen = "Fetch the history with `git fetch --unshallow` (on GitHub Actions, check out with `fetch-depth: 0`).";
  const commit = await ask("rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`);
  if (!commit) {
    const remedy =
      shallow === "true" ? `This clone is shallow. ${deepen}` : "Check its name, or get it with `git fetch`.";
    throw new UsageError(`Git knows no commit ${ref}. ${remedy}`);
  }
  const base = await ask("merge-base", commit, "HEAD");
  if (base) return base;
  const remedy =
    shallow === "true" ? `as this clone is shallow. ${deepen}` : "so name a branch that this one came from.";
  throw new UsageError(`${ref} and HEAD have no commit in common, ${remedy}`);
}

/** Lists the Ruby files on disk that differ from the commit `base`, untracked ones too. */
export async function changesSince(root: string, base: string): Promise<Change[]> {
  const list = async (...args: string[]): Promise<string[]> => {
    const output = await git(root, args);
    if (!output) throw new UsageError(`\`git ${args.join(" ")}\` failed. Run it in the project to see why.`);
    return output.toString().split("\0").slice(0, -1);
  };
  const fields = await list("diff", "--name-status", "-z", "--find-renames", "--relative", base, "--");
  const pairs: [before: string | null, path: string | null][] = [];
  while (fields.length > 0) {
    const [status, path] = [fields.shift()![0], fields.shift()!];
    pairs.push(status === "R" ? [path, fields.shift()!] : [status === "A" ? null : path, status === "D" ? null : path]);
  }
  for (const path of await list("ls-files", "-z", "--others", "--exclude-standard")) pairs.push([null, path]);

  const changes: Change[] = [];
  for (const [before, path] of pairs.filter((pair) => pair.some((name) => name?.endsWith(".rb")))) {
    const bytes = before && (await git(root, ["cat-file", "blob", `${base}:./${before}`]));
    changes.push({ path, before: bytes ? { path: before, bytes } : null });
  }
  return changes;
}
