import { describe, expect, it } from "vitest";
import { parseFile } from "../../../src/ruby/parse.js";
import { constantsIfInert } from "../../../src/engine/planning/load-effects.js";
import { judged, project } from "../../support/command.js";
import { added, gem, longSuite, statusOf } from "./support.js";

describe("a method that ran at boot", () => {
  it("is judged in the branch that ran, in the one that did not, and in a block that the boot kept", async () => {
    const source = `class Thing
  def self.make(lazy)
    return -> { 30 } if lazy

    40
  end
  LAZY = make(true)
end`;
    const spec = `RSpec.describe(Thing) do
      it { expect(Thing::LAZY.call).to eq(30) }
      it { expect(Thing.make(false)).to be_between(40, 41) }
    end`;
    const { mutations } = await judged(gem(source, spec), ["Thing.make"]);
    const lines = ["return -> { 31 } if lazy", "return -> { 30 } if false", "39", "41"];
    expect(lines.map((line) => statusOf(mutations, line))).toEqual(["killed", "killed", "killed", "alive"]);
  });
});

describe("a test file whose tests a fork does not run", () => {
  const source = "class Thing\n  def self.size = 5\n  SIZE = size\n  def self.allows?(size) = size == 5\nend";
  const other = (code) => ({ "spec/other_spec.rb": `${code}\nRSpec.describe("other") { it { sleep 0.01 } }` });

  it("still lends them its constants", async () => {
    const spec = "RSpec.describe(Thing) { it { expect(Thing.size).to be_between(5, MOST) } }";
    const { mutations, report } = await judged(gem(source, spec, other("MOST = 6")), ["Thing.size"]);
    expect(["def self.size = 4", "def self.size = 6"].map((line) => statusOf(mutations, line))).toEqual([
      "killed",
      "alive",
    ]);
    expect(report.unreliable).toEqual([]);
  });

  it("still hides a mutation behind its patch", async () => {
    const spec = "RSpec.describe(Thing) { it { expect(Thing.allows?(Thing.size)).to be(true) } }";
    const patch = other("class Thing\n  def self.allows?(_) = true\nend");
    const { mutations } = await judged(gem(source, spec, patch), ["Thing.size"]);
    expect(statusOf(mutations, "def self.size = 6")).toBe("alive");
  });

  const constants = (code) => constantsIfInert(parseFile(project({ "a.rb": code }), "a.rb").root);

  it.each([
    ["RSpec.describe(A) { before { $a = 1 }; it { A.size = 2 }; def helper = 1 }", []],
    ["module A; describe(B) { LIMIT = 3; [1, 2].each { |n| it(n.to_s) { } } }; end", ["LIMIT"]],
    ['require "helper"; class ATest < Minitest::Test; include A; def test_a = A.reset; end', ["ATest"]],
  ])("may be left unloaded: %s", (code, defined) => {
    expect([...constants(code)]).toEqual(defined);
  });

  it.each([
    "class String; def size = 1; end",
    "def helper = 1",
    "include A",
    "$verbose = true",
    'ENV["A"] = "1"',
    "RSpec.configure { _1.before { } }",
    "describe(A) { described_class.limit = 1 }",
    "describe(A) { A.config.limit ||= 1 }",
    "describe(A) { def A.limit = 1 }",
    "describe(A) { it(A.reset) { } }",
  ])("must load: %s", (code) => {
    expect(constants(code)).toBeNull();
  });
});

describe("a constant", () => {
  const source = `class Thing
  BASE = 10
  LIMIT = BASE * 2
  SPARE = 30
  NAMED = 40
  SHOWN = 50
  KEPT = 60
  def limit = LIMIT
  def named(name) = self.class.const_get(name.upcase)
  def shown = ERB.new(File.read("lib/page.erb")).result(binding)
  def self.kept = KEPT
  DEFAULT = kept
end`;
  const spec = `require "erb"
    RSpec.describe(Thing) do
      it { expect(subject.limit).to be_between(20, 22) }
      it { expect(subject.named("named")).to eq(40) }
      it { expect(subject.shown).to eq("50") }
      it { expect(Thing::DEFAULT).to eq(60) }
    end`;

  it("is judged by the tests that can read it, and by the whole suite only if those are not known", async () => {
    const folder = longSuite(source, spec, { "lib/page.erb": "<%= SHOWN %>" });
    const { mutations } = await judged(folder, ["--no-cache"]);
    const lines = ["BASE = 9", "BASE = 11", "SPARE = 31", "NAMED = 41", "SHOWN = 51", "KEPT = 61"];
    expect(lines.map((line) => statusOf(mutations, line)).join(" ")).toBe("killed alive alive killed killed killed");
    const survivors = mutations.filter((it) => ["BASE = 11", "SPARE = 31"].includes(added(it)));
    expect(survivors.map(({ confirmed }) => confirmed)).toEqual([false, false]);
  });
});

it("pauses in the midst of an autoload without losing the constant", async () => {
  const files = {
    "lib/outer.rb": 'module Outer\n  class Base; end\n  require "inner"\nend',
    "lib/inner.rb": "module Outer\n  class Inner < Base\n    SIZE = 5\n  end\nend",
  };
  const folder = gem(
    'autoload :Outer, "outer"',
    "RSpec.describe(Outer) { it { expect(Outer::Inner::SIZE).to eq(5) } }",
    files,
  );
  const { stderr, exitCode } = await judged(folder, ["--verbose"]);
  expect([exitCode, stderr.match(/by (pause|start)/g).every((it) => it === "by pause")]).toEqual([0, true]);
});
