import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ENV, run, withoutPrograms } from "../../scripts/install-package.js";
import { packageFaults, versionFaults } from "../../scripts/release/faults.js";
import { VERSION } from "../../src/support/package.js";
import { project, ROOT, write } from "../support/command.js";
import { slow } from "../support/tiers.js";
import { checkoutWithPackages, commitAll } from "./checkout.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

describe("the versions", () => {
  it("agree in this checkout", () => {
    expect(versionFaults(VERSION, JSON.parse(read("package-lock.json")), read("CHANGELOG.md"))).toEqual([]);
  });

  it("are named where they differ", () => {
    const lock = { version: "1.1.0", packages: { "": { version: "1.0.0" } } };
    expect(versionFaults("1.1.0", lock, "# Changelog\n\n## Unreleased\n\n## 1.1.0\n")).toEqual([
      expect.stringContaining("CHANGELOG.md starts with Unreleased."),
      expect.stringContaining("package-lock.json has version 1.0.0."),
    ]);
  });
});

describe("the contents of a package", () => {
  const manifest = {
    version: "1.0.0",
    license: "MIT",
    files: ["dist", "docs", "SECURITY.md"],
    bin: { changeling: "dist/main.js" },
    exports: { ".": { default: "./dist/index.js", types: "./dist/index.d.ts" } },
  };
  const committed = ["docs/a.md", "SECURITY.md", "src/a.ts", "gem/exe/changeling", "gem/build.rb"];
  const dist = ["main.js", "index.js", "digest", "THIRD-PARTY-LICENSES.txt", "chunks/a.js"].map((it) => `dist/${it}`);
  const shared = ["package.json", "LICENSE", "SECURITY.md", "docs/a.md", ...dist].map((it) => `package/${it}`);
  const plain = [...shared, "LICENSE", "exe/changeling"];
  const withNode = [...plain, "node/bin/node", "node/lib/libz.so.1", "node/LICENSES.txt"];
  const faults = (platform, paths, more = {}) =>
    packageFaults({ platform, paths, version: "1.0.0", license: "MIT", ...more }, manifest, committed);

  it.each([
    [null, [...shared, "package/dist/index.d.ts"], "package/dist/index.d.ts"],
    ["ruby", plain, "package/dist/THIRD-PARTY-LICENSES.txt"],
    ["arm64-darwin", withNode, "node/LICENSES.txt"],
  ])("pass for the platform %s, and not with a file less or more", (platform, paths, needed) => {
    expect(faults(platform, paths)).toEqual([]);
    expect(faults(platform, [...paths.filter((path) => path !== needed), "package/docs/notes.md"])).toEqual([
      expect.stringContaining(`lacks ${needed}.`),
      expect.stringContaining("holds package/docs/notes.md,"),
    ]);
  });

  it("have the version and the licence of package.json", () => {
    expect(faults("ruby", plain, { version: "0.9.0", license: null })).toHaveLength(2);
  });
});

describe("npm run release", { timeout: 900_000 }, () => {
  async function release(checkout, args, env = ENV) {
    return run(checkout, "npm", ["run", "-s", "release", "--", ...args], { env, reject: false });
  }

  async function committedCheckout(files = {}) {
    const checkout = write(checkoutWithPackages(), files);
    await commitAll(checkout);
    return checkout;
  }

  slow("builds and tries the chosen packages, and prints how to publish them", async () => {
    const checkout = await committedCheckout();
    const { exitCode, stdout, stderr } = await release(checkout, ["ruby"]);
    const [gem, tarball] = [`changeling-rb-${VERSION}.gem`, `changeling-rb-${VERSION}.tgz`];
    expect(exitCode, stderr).toBe(0);
    expect(readdirSync(join(checkout, "pkg")).sort()).toEqual([gem, tarball]);
    expect(stdout.match(/It mutation-tested examples\/shop/g)).toHaveLength(2);
    expect(stdout).toContain(`  npm publish ./pkg/${tarball}\n  gem push ./pkg/${gem}\n`);
  });

  slow("names a gem that it cannot build, a stray file and a broken package, and offers no command", async () => {
    const checkout = await committedCheckout({ "gem/exe/changeling": "#!/usr/bin/env ruby\nexit 0\n" });
    write(checkout, { "docs/notes.md": "" });
    const { exitCode, stdout, stderr } = await release(checkout, [], withoutPrograms(["micromamba"], ENV, project()));
    expect(stderr).toMatch(/^- No gem could be built for x86_64-linux-gnu, .*npm run release -- ruby$/m);
    expect(stderr).toContain(".tgz holds package/docs/notes.md,");
    expect(stderr).toContain(".gem exited with 0 on examples/shop");
    expect([exitCode, stdout.includes("publish")]).toEqual([1, false]);
  });

  slow("builds nothing if the changelog is behind", async () => {
    const checkout = await committedCheckout({ "CHANGELOG.md": "## 0.0.1\n" });
    const { exitCode, stderr } = await release(checkout, []);
    expect(stderr).toContain(`Add a section "## ${VERSION}"`);
    expect([exitCode, existsSync(join(checkout, "pkg"))]).toEqual([1, false]);
  });
});
