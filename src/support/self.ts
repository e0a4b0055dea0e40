import { execa } from "execa";
import { packaged } from "./package.js";

/** Runs `changeling` in a new process, and returns all that it printed, whatever its exit code. */
export async function runChangeling(args: readonly string[], cwd: string, signal: AbortSignal): Promise<string> {
  const options = { cwd, all: true, stdin: "ignore", reject: false, cancelSignal: signal } as const;
  return (await execa(process.execPath, [packaged("dist/src/cli/main.js"), ...args], options)).all ?? "";
}
