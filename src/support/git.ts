import { execa } from "execa";
import { UsageError } from "./errors.js";

/** Where git runs. It finds the repository from `folder`, unless `env` names one. */
export interface Checkout {
  readonly folder: string;
  readonly env?: NodeJS.ProcessEnv;
}

/** What `git rev-parse --local-env-vars` lists, less the variables that only carry settings. */
const REPOSITORY_VARIABLES = new Set([
  "GIT_ALTERNATE_OBJECT_DIRECTORIES",
  "GIT_COMMON_DIR",
  "GIT_DIR",
  "GIT_GRAFT_FILE",
  "GIT_IMPLICIT_WORK_TREE",
  "GIT_INDEX_FILE",
  "GIT_INTERNAL_SUPER_PREFIX",
  "GIT_OBJECT_DIRECTORY",
  "GIT_PREFIX",
  "GIT_SHALLOW_FILE",
  "GIT_WORK_TREE",
]);

/**
 * Git starts a hook with variables such as `GIT_DIR`. They hold only at the top of the checkout, and a test that runs
 * `git init` in a temporary folder would act on the user's repository. This returns our environment without them.
 */
export function environmentOutsideHook(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.has(name)));
}

/** Git's output, or null if it refuses. */
export async function git({ folder, env }: Checkout, args: readonly string[], input = ""): Promise<Buffer | null> {
  const { stdout, failed, code } = await execa("git", args, {
    cwd: folder,
    env: { ...environmentOutsideHook(), ...env },
    extendEnv: false,
    input,
    reject: false,
    encoding: "buffer",
    stripFinalNewline: false,
    maxBuffer: 2 ** 30,
  });
  if (code === "ENOENT") throw new UsageError("Could not run git. Install it, or leave out --since.");
  return failed ? null : Buffer.from(stdout);
}

/** Git's answer of one line, or undefined if it refuses. */
export async function askGit(checkout: Checkout, ...args: string[]): Promise<string | undefined> {
  return (await git(checkout, args))?.toString().replace(/\n$/, "");
}
