import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { startRuby } from "../../support/ruby.js";

const MOST_MS = 30_000;

/**
 * Runs the scripts in a scratch folder's teardown/, which remove what was made outside it, such as databases. If one
 * fails, no verdict changes, so we only print its error.
 */
export async function runTeardown(ruby: string, cwd: string, scratch: string): Promise<void> {
  const folder = join(scratch, "teardown");
  if (!existsSync(folder)) return;
  const program = "begin; load ARGV[0]; rescue StandardError, LoadError => e; abort e.message; end";
  const options = { cwd, stdin: "ignore", detached: true, reject: false, timeout: MOST_MS } as const;
  await Promise.all(
    readdirSync(folder).map(async (name) => {
      const { failed, stderr } = await startRuby(ruby, ["-e", program, join(folder, name)], options);
      if (failed) console.error(stderr || `The clean-up of ${name.replace(/\.rb$/, "")} did not end.`);
      rmSync(join(folder, name), { force: true });
    }),
  );
}
