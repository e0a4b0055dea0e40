import { execa } from "execa";
import { fileURLToPath } from "node:url";

/** What the `parser` gem makes of a file. The nodes are in the order of `descendants`. */
export type Expected =
  | { readonly error: string }
  | { readonly sexp: string; readonly nodes: { ranges: Record<string, string>; comments: number[] }[] };

const SCRIPT = fileURLToPath(new URL("oracle.rb", import.meta.url));

/** The gem's answers, in the order of the paths. */
export async function* askOracle(paths: readonly string[]): AsyncGenerator<Expected> {
  const input = paths.map((path) => `${path}\n`).join("");
  for await (const line of execa("ruby", ["-W0", SCRIPT], { input, buffer: { stdout: false } })) {
    yield JSON.parse(line) as Expected;
  }
}
