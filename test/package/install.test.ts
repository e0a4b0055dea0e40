// The npm package as users get it.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { installWithNpm, run } from "../../scripts/install-package.js";
import { ALL_TESTS } from "../../scripts/matrix.js";
import { copyOf, project, ROOT, write } from "../support/command.js";
import { checkoutWithPackages, commitAll, expectRunOnBook, freshCheckout } from "./checkout.js";

describe("installed from npm pack", () => {
  let folder, installed, env;
  beforeAll(async () => {
    const destination = project();
    await run(checkoutWithPackages(), "npm", ["pack", "--pack-destination", destination]);
    folder = project();
    ({ env } = await installWithNpm(join(destination, readdirSync(destination)[0]), folder));
    installed = join(folder, "node_modules/changeling-rb");
  });

  it("is one package of under 25 MB", () => {
    expect(readdirSync(join(folder, "node_modules")).filter((name) => name[0] !== ".")).toEqual(["changeling-rb"]);
    const sizes = readdirSync(installed, { recursive: true }).map((path) => statSync(join(installed, path)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(25e6);
  });

  it("has the licence of each kind of package in it", () => {
    const text = readFileSync(join(installed, "dist/THIRD-PARTY-LICENSES.txt"), "utf8");
    for (const name of ["@ruby/prism", "bullmq", "fontoxpath", "mutation-testing-elements", "yoga-layout"]) {
      expect(text).toMatch(new RegExp(`^${name} \\d.*\\n\\n[^]{0,200}(Copyright|License)`, "m"));
    }
  });

  it("runs, and writes the HTML report with its viewer", async () => {
    const book = copyOf("book");
    const reports = ["--report", "text", "--report", "html:report.html"];
    await expectRunOnBook(book, ["changeling", ...reports], env);
    expect(readFileSync(join(book, "report.html"), "utf8")).toContain("var MutationTestElements");
  });

  it("searches a file in another encoding", async () => {
    const root = project({ "lib/a.rb": Buffer.from('# encoding: iso-8859-1\nputs "caf\xe9"\n', "latin1") });
    const { stdout } = await run(root, "changeling", ["search", "//str"], { env });
    expect(stdout).toContain('"café"');
  });

  it("is a library with types, which need no other package", async () => {
    write(folder, {
      "use.ts": `import { listSubjects, loadConfig, type Settings } from "changeling-rb";
        const { subjects } = listSubjects(await loadConfig({ expressions: ["Book.of"] }, process.argv[2]));
        // @ts-expect-error: a line is a number.
        const line: string = subjects[0].line;
        // @ts-expect-error: so is the count of jobs.
        const settings: Settings = { jobs: "2" };
        console.log(line);`,
    });
    const types = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node", "--lib", "es2023"];
    await run(folder, join(ROOT, "node_modules/.bin/tsc"), ["use.ts", "--strict", "--module", "nodenext", ...types]);
    expect(await run(folder, process.execPath, ["use.js", copyOf("book")])).toMatchObject({ stdout: "4", stderr: "" });
  });
});

// These install every development package, so they need the npm registry, or npm's cache of it.
describe.runIf(ALL_TESTS)("from a fresh clone", { timeout: 900_000 }, () => {
  let clone;
  beforeAll(async () => {
    clone = freshCheckout();
    await commitAll(clone);
  });

  it("runs its demo", async () => {
    const { stdout } = await run(clone, "npm", ["run", "demo"]);
    expect(stdout).toMatch(/^ *\+ +subtotal > 5000 \? 0 : 499$/m);
    expect((await run(clone, "git", ["status", "--porcelain"])).stdout).toBe("");
  });

  it("installs from a git URL", async () => {
    const { env } = await installWithNpm(`git+${pathToFileURL(clone)}`, project());
    await expectRunOnBook(copyOf("book"), ["changeling"], env);
  });
});
