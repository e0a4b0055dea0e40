import { execa } from "execa";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";

/** What the `parser` gem makes of a file. The nodes are in the order of `descendants`. */
export type Expected =
  | { readonly error: string }
  | { readonly sexp: string; readonly nodes: { ranges: Record<string, string>; comments: number[] }[] };

const SCRIPT = fileURLToPath(new URL("oracle.rb", import.meta.url));

async function* lines(paths: readonly string[]): AsyncGenerator<string> {
  const input = paths.map((path) => `${path}\n`).join("");
  yield* execa("ruby", ["-W0", SCRIPT], { input, buffer: { stdout: false } });
}

/** The gem takes most of a run's time, so its answers are kept by the content of each file. */
async function* cachedLines(paths: readonly string[], cache: string): AsyncGenerator<string> {
  const version = await execa("ruby", ["-rparser", "-e", "print RUBY_VERSION, Parser::VERSION"]);
  const oracle = createHash("sha256").update(version.stdout).update(readFileSync(SCRIPT));
  const entries = paths.map((path) => join(cache, oracle.copy().update(readFileSync(path)).digest("hex")));
  const known = entries.map((entry) => existsSync(entry));
  const fresh = lines(paths.filter((_, index) => !known[index]));
  mkdirSync(cache, { recursive: true });
  for (const [index, entry] of entries.entries()) {
    if (!known[index]) {
      writeFileSync(`${entry}.${process.pid}`, gzipSync((await fresh.next()).value as string, { level: 1 }));
      renameSync(`${entry}.${process.pid}`, entry);
    }
    yield gunzipSync(readFileSync(entry)).toString();
  }
}

/** The gem's answers, in the order of the paths. `cache` is a folder. */
export async function* askOracle(paths: readonly string[], cache?: string): AsyncGenerator<Expected> {
  for await (const line of cache ? cachedLines(paths, cache) : lines(paths)) yield JSON.parse(line) as Expected;
}
