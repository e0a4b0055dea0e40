import { relative, resolve } from "node:path";
import { UsageError } from "../../support/errors.js";
import { askGit, type Checkout } from "../../support/git.js";

/** What the files on disk are compared with. */
export interface Base {
  /** Its folder is the top of the repository, which may lie above the project. */
  readonly checkout: Checkout;
  /** It is null for a submodule that was added since, in which every file is new. */
  readonly commit: string | null;
}

const DEEPEN = "Fetch the history with `git fetch --unshallow` (on GitHub Actions, check out with `fetch-depth: 0`).";

/** Finds the project's repository, and the commit at which its HEAD branched off from `ref`. */
export async function findBase(root: string, ref: string): Promise<Base> {
  const checkout = await checkoutOf(root);
  const listed = await askGit({ ...checkout, folder: root }, "ls-files", "--cached", "--others", "--exclude-standard");
  if (listed === "") {
    throw new UsageError(
      `The repository at ${checkout.folder} ignores this project, so --since can see no change in it. ` +
        "Commit the project, or leave out --since.",
    );
  }
  return { checkout, commit: await mergeBase(checkout, ref) };
}

/** A checkout with no `.git`, such as one that a deploy script makes, is known only by `GIT_DIR`. */
async function checkoutOf(root: string): Promise<Checkout> {
  const { GIT_DIR, GIT_WORK_TREE = "." } = process.env;
  const named = GIT_DIR ? [{ GIT_DIR: resolve(GIT_DIR), GIT_WORK_TREE: resolve(GIT_WORK_TREE) }] : [];
  for (const env of [{}, ...named]) {
    const folder = await askGit({ folder: root, env }, "rev-parse", "--show-toplevel");
    if (folder) return { folder, env };
  }
  throw new UsageError(
    "--since needs a git repository, and git finds none that it may read here. " +
      "Run `git status` in the project to see why, or leave out --since.",
  );
}

async function mergeBase(checkout: Checkout, ref: string): Promise<string | null> {
  const isShallow = (await askGit(checkout, "rev-parse", "--is-shallow-repository")) === "true";
  const commit = await commitNamed(checkout, ref);
  if (!commit) {
    const outer = await askGit(checkout, "rev-parse", "--show-superproject-working-tree");
    if (outer) return submoduleAt(checkout, { folder: outer }, ref);
    const remedy = isShallow ? `This clone is shallow. ${DEEPEN}` : "Check its name, or get it with `git fetch`.";
    throw new UsageError(`Git knows no commit ${ref}. ${remedy}`);
  }
  const base = await askGit(checkout, "merge-base", commit, "HEAD");
  if (base) return base;
  const remedy = isShallow ? `as this clone is shallow. ${DEEPEN}` : "so name a branch that this one came from.";
  throw new UsageError(`${ref} and HEAD have no commit in common, ${remedy}`);
}

/** A project in a submodule may be given a branch of the repository around it. That has a commit for the submodule. */
async function submoduleAt(submodule: Checkout, outer: Checkout, ref: string): Promise<string | null> {
  const base = await mergeBase(outer, ref);
  const path = relative(outer.folder, submodule.folder);
  const commit = base && (await askGit(outer, "rev-parse", "--verify", "--quiet", `${base}:${path}`));
  if (!commit) return null;
  if (await commitNamed(submodule, commit)) return commit;
  throw new UsageError(`The submodule ${path} lacks the commit ${commit}, which it had at ${ref}. ${DEEPEN}`);
}

export function commitNamed(checkout: Checkout, ref: string): Promise<string | undefined> {
  return askGit(checkout, "rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`);
}
