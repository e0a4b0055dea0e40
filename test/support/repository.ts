import { execaSync } from "execa";
import { environmentOutsideHook } from "../../src/support/git.js";

const SETTINGS = ["user.name=Test", "user.email=test@example.com", "protocol.file.allow=always"];

/** Runs git in a folder, and returns what it printed. */
export function git(cwd: string, ...args: string[]): string {
  const options = { cwd, env: environmentOutsideHook(), extendEnv: false };
  return execaSync("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], options).stdout;
}

/** Makes the folder a repository, with all its files committed on `main`. */
export function committed(folder: string): string {
  git(folder, "init", "-qb", "main");
  git(folder, "add", ".");
  git(folder, "commit", "-qm", "Start");
  return folder;
}
