import { execa } from "execa";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import * as library from "../../src/index.js";
import { copyOf, judged, project, ROOT } from "../support/command.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

// Programs import these, so one may be added here, but never taken away.
const EXPORTS = `ChangelingError ClobberingError Rewriter applyEdits attachComments children descendants drawLocations
  editsBetween formatDiagnostics listSubjects loadConfig loadPlugins parse parseCode parseFile query run search
  selectSubjects sexp sourceOf treeJson unparse unparseFile`.split(/\s+/);

it("has these exports, and no more", () => {
  expect(Object.keys(library).sort()).toEqual(EXPORTS);
});

it("run gives the mutations and diffs of --report json", async () => {
  const book = copyOf("book");
  const code = `import { loadConfig, run } from "changeling-rb";
    const config = await loadConfig({ expressions: ["Book#add_page"] }, ${JSON.stringify(book)});
    console.log(JSON.stringify(await run(config)));`;
  const { stdout } = await execa(process.execPath, ["--input-type=module"], { cwd: ROOT, input: code });
  const { mutations } = await judged(book, ["Book#add_page"]);

  const essentials = ({ id, status, diff }) => ({ id, status, diff });
  const returned = JSON.parse(stdout).subjects.flatMap((subject) => subject.mutations.map(essentials));
  expect(returned).toEqual(mutations.map(essentials));
  expect(returned.map(({ diff }) => diff)).toContainEqual(expect.stringContaining("-  @pages << page\n+  @pages\n"));
});

it("the example marks the finding of examples/shop", async () => {
  const shop = project();
  cpSync(join(ROOT, "examples/shop"), shop, { recursive: true });
  const { stdout, stderr } = await execa(process.execPath, ["examples/library/annotate.mjs", shop], { cwd: ROOT });
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^ {4}# alive: ">=" → ">"\n( {4}# alive: .*\n)* {4}subtotal >= 5000/m);
  expect(stdout.replace(/^ {4}# alive: .*\n/gm, "")).toContain(read("examples/shop/lib/basket.rb"));
});

it("each snippet of docs/library.md prints what it says", async () => {
  const code = Array.from(read("docs/library.md").matchAll(/^```js\n([^]*?)^```/gm), ([, snippet]) => snippet).join("");
  const said = Array.from(code.matchAll(/^\/\/ ?(.*)$/gm), ([, line]) => line).join("\n");
  const { stdout } = await execa(process.execPath, ["--input-type=module"], { cwd: ROOT, input: code });
  expect(said).not.toBe("");
  expect(stdout).toBe(said);
});
