import { execa } from "execa";
import { UsageError } from "./errors.js";

/** Git's output, or null if it refuses. */
export async function git(cwd: string, args: readonly string[]): Promise<Buffer | null> {
  const options = { cwd, reject: false, encoding: "buffer", stripFinalNewline: false, stdin: "ignore" } as const;
  const { stdout, failed, code } = await execa("git", ["--literal-pathspecs", ...args], {
    ...options,
    maxBuffer: 2 ** 30,
  });
  if (code === "ENOENT") throw new UsageError("Could not run git. Install it, or leave out --since.");
  return failed ? null : Buffer.from(stdout);
}
