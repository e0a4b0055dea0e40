import { expect, it } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { identityOf, mismatch } from "../../../src/distributed/identity.js";
import { till } from "./support.js";

const identity = async (files = {}, settings = {}) => identityOf(await loadConfig(settings, till(files), () => {}));
const plain = await identity();

it.each([
  ["another folder", {}, {}],
  ["reports, logs and installed gems", { "shard-1.json": "{}", "log/test.log": "x", "vendor/bundle/a.rb": "" }, {}],
  ["a lockfile that Bundler has written on one side", { "Gemfile.lock": "GEM\n" }, {}],
  ["what is a machine's own affair", {}, { jobs: 7, cache: false, queueTimeout: 5, minScore: 50 }],
])("is blind to %s", async (_, files, settings) => {
  expect(mismatch(plain, await identity(files, settings))).toBeNull();
});

it.each([
  [{ "lib/till.rb": "class Till; end" }, {}, "their sources differ (in lib/)"],
  [{ "spec/fixtures/prices.txt": "1", "config/a.yml": "" }, {}, "their sources differ (in spec/, config/)"],
  [{}, { operators: "full", seed: 5 }, "their config differs (in operators, seed)"],
])("tells %j with %j apart", async (files, settings, cause) => {
  expect(mismatch(plain, await identity(files, settings))).toBe(cause);
});

it.each([
  ["Gemfile.lock", {}, "Gemfile.lock"],
  ["gemfiles/a.gemfile.lock", { env: { BUNDLE_GEMFILE: "gemfiles/a.gemfile" } }, "Gemfile.lock"],
  ["script/tool", { expressions: ["script/tool:3"] }, "script/"],
  ["plugin.mjs", { plugins: ["./plugin.mjs"] }, "plugin.mjs"],
])("tells two versions of %s apart", async (file, settings, place) => {
  const [one, other] = await Promise.all(
    ["# 1", "# 2"].map((text) => identity({ "gemfiles/a.gemfile": "", [file]: text }, settings)),
  );
  expect(mismatch(one, other)).toBe(`their sources differ (in ${place})`);
});

it("tells versions apart", () => {
  expect(mismatch(plain, { ...plain, changeling: "9.0.0" })).toMatch(
    /versions of Changeling differ \(.* and 9\.0\.0\)/,
  );
  expect(mismatch(plain, { ...plain, build: "other" })).toMatch(/different builds of Changeling/);
  expect(plain.ruby).toMatch(/^\d+\.\d+\.\d+$/);
  expect(mismatch(plain, { ...plain, ruby: "9.9" })).toMatch(/versions of Ruby differ \(.* and 9\.9\)/);
});

it("holds no value of the config", async () => {
  expect(JSON.stringify(await identity({}, { env: { TOKEN: "hunter2" } }))).not.toContain("hunter2");
});
