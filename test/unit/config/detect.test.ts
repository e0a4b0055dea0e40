import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { project } from "../../support/command.js";

beforeEach(() => void vi.stubEnv("BUNDLE_GEMFILE", undefined));
afterEach(() => void vi.unstubAllEnvs());

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));

it.each([
  [empty("spec/a_spec.rb"), "rspec", ["lib"]],
  [empty("spec/a_spec.rb", "test/a_test.rb"), "rspec", ["lib"]],
  [{ "spec/a_spec.rb": "", "spec/spec_helper.rb": 'require "minitest/autorun"' }, "minitest", ["lib", "spec"]],
  [
    { "spec/a_spec.rb": "", "spec/spec_helper.rb": "RSpec.configure { include Minitest::Assertions }" },
    "rspec",
    ["lib"],
  ],
  [empty("spec/spec_helper.rb", "test/a_test.rb"), "minitest", ["lib", "test", "spec"]],
  [
    { "test/test_a.rb": "", "test/helper.rb": "# require 'minitest'\nrequire 'test/unit'" },
    "test-unit",
    ["lib", "test"],
  ],
  [{ "test/unit/tc_a.rb": "class A < Test::Unit::TestCase; end" }, "test-unit", ["lib", "test"]],
  [{ "tests/a.rb": "class A < Test::Unit::TestCase; end" }, "test-unit", ["lib", "tests"]],
  [{ "a_test.rb": "class A < Minitest::Test; end" }, "minitest", ["lib"]],
  [empty("test/test_helper.rb"), null, ["lib"]],
])("takes %j for %s", async (files, integration, includes) => {
  expect(await loadConfig({}, project({ "lib/a.rb": "", ...files }))).toMatchObject({
    integration,
    includes,
    rails: false,
  });
});

it("knows a Rails application", async () => {
  const root = project(empty("config/application.rb", "config/environment.rb"));
  expect([(await loadConfig({}, root)).rails, (await loadConfig({ rails: false }, root)).rails]).toEqual([true, false]);
});

it.each([
  [["Gemfile", "lib/shop/a.rb"], "lib/shop", "."],
  [["lib/shop/a.rb"], "lib/shop", "."],
  [["lib/a.rb", "spec/lib/a_spec.rb"], "spec", "."],
  [["Gemfile", "docs/a.md"], "docs", "."],
  [["config/mutant.yml"], "config", "."],
  [["Gemfile", "lib/shop/gems.rb"], "lib/shop", "."],
  [["Gemfile", "lib/shop/app/a.rb", "lib/shop/test/b.rb"], "lib/shop", "."],
  [["Gemfile", "gems/a/a.gemspec", "gems/a/lib/a.rb"], "gems/a/lib", "gems/a"],
  [["Gemfile", "tmp/other/lib/a.rb"], "tmp/other", "tmp/other"],
  [["Gemfile", "other/.git/HEAD"], "other", "other"],
])("among %j, the root from %s is %s", async (paths, cwd, root) => {
  const folder = project(empty(...paths));
  expect((await loadConfig({}, join(folder, cwd))).root).toBe(join(folder, root));
});

it("takes the paths of flags from where the user stands", async () => {
  const root = project(empty("Gemfile", "lib/shop/cart.rb", "lib/boot.rb", "lib/plugin.mjs"));
  const flags = {
    expressions: ["Shop*", "shop", "shop/cart.rb:3", "source:shop/*.rb", "lib/boot.rb", "."],
    includes: ["shop:lib"],
    requires: ["shop", "./boot"],
    plugins: ["plugin.mjs", "a-package"],
    afterFork: "boot.rb",
    reports: ["text", "json:out.json", "html:/out.html"],
  };
  expect(await loadConfig(flags, join(root, "lib"))).toMatchObject({
    expressions: ["Shop*", "lib/shop", "lib/shop/cart.rb:3", "source:lib/shop/*.rb", "lib/boot.rb", "lib"],
    includes: ["lib/shop", "lib"],
    requires: ["shop", "./lib/boot"],
    plugins: ["./lib/plugin.mjs", "a-package"],
    afterFork: "lib/boot.rb",
    reports: ["text", "json:lib/out.json", "html:/out.html"],
  });
});

describe("the Gemfile", () => {
  it.each([
    [empty("lib/a.rb"), ".", null],
    [empty("lib/a.rb", "Gemfile", "gems.rb"), ".", "gems.rb"],
    [empty(".git/HEAD", "Gemfile", "a/a.gemspec"), "a", "Gemfile"],
    [empty("Gemfile", "a/a.gemspec"), "a", null],
    [{ ...empty("Gemfile", "next.rb"), ".bundle/config": '---\nBUNDLE_GEMFILE: "next.rb"\n' }, ".", "next.rb"],
    [{ ...empty("Gemfile", "next.rb"), ".changeling.yml": "env: { BUNDLE_GEMFILE: next.rb }" }, ".", "next.rb"],
  ])("among %j from %s is %s", async (files, cwd, gemfile) => {
    const root = project(files);
    expect((await loadConfig({}, join(root, cwd))).gemfile).toBe(gemfile && join(root, gemfile));
  });

  it("is the one that BUNDLE_GEMFILE names, which must exist", async () => {
    const root = project(empty("Gemfile", "gemfiles/old.gemfile"));
    vi.stubEnv("BUNDLE_GEMFILE", "gemfiles/old.gemfile");
    expect((await loadConfig({}, root)).gemfile).toBe(join(root, "gemfiles/old.gemfile"));
    vi.stubEnv("BUNDLE_GEMFILE", "none");
    await expect(loadConfig({}, root)).rejects.toThrow("BUNDLE_GEMFILE names");
  });
});
