import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { changeling, project } from "../../support/command.js";
import { expectAuditAgrees, fives, run } from "./support.js";

const FILES = {
  "lib/thing.rb": fives("Thing", "plain", "set_up", "torn", "skipped", "loose", "parallel", "spec", "twin", "around"),
  "test/minitest/noisy_plugin.rb": `module Minitest
      class Noisy < AbstractReporter
        def report = File.write("report.xml", "")
      end
      def self.plugin_noisy_options(parser, _) = parser.on("--noisy") { $noisy = true }
      def self.plugin_noisy_init(_) = reporter << Noisy.new
    end`,
  "test/test_helper.rb": `require "minitest/autorun"
    require "thing"
    Minitest.load(:noisy) if Minitest::VERSION >= "6"
    Minitest.after_run { File.write("after_run.txt", "") }`,
  "test/thing_test.rb": `require "test_helper"
    class ThingTest < Minitest::Test
      def setup = @value = Thing.new.set_up
      def teardown = assert_equal(5, Thing.new.torn)
      def test_plain = assert_equal([5, 5], [@value, Thing.new.plain])
      def test_skips = Thing.new.skipped == 5 || skip
      def test_loose = Thing.new.loose
    end
    class ParallelTest < Minitest::Test
      parallelize_me!
      def test_parallel = assert_equal(5, Thing.new.parallel)
    end
    class AroundTest < Minitest::Test
      define_singleton_method(Minitest::VERSION >= "6" ? :run_suite : :run) do |*arguments|
        $around = Thing.new.around
        super(*arguments)
      end
      def test_around = assert_equal(5, $around)
    end`,
  "test/thing_spec.rb": `require "test_helper"
    describe(Thing) { describe("#spec") { it("is five") { _(Thing.new.spec).must_equal 5 } } }
    describe(Thing) { it("is five") { _(Thing.new.twin).must_equal 5 } }
    describe(Thing) { it("is five") { pass } }`,
};

describe("a suite in both styles", () => {
  const folder = project(FILES);
  let result;
  beforeAll(async () => (result = await run(folder)));

  it("counts tests, set-up, teardown and hooks around a class", () => {
    expect(result.fates).toMatchObject({ plain: "killed", set_up: "killed", torn: "killed", around: "killed" });
  });

  it("takes no skip for a failure", () => expect(result.fates).toMatchObject({ skipped: "alive", loose: "alive" }));

  it("knows what a test under parallelize_me! reaches", () => {
    expect([result.fates.parallel, result.selected.parallel]).toEqual(["killed", ["ParallelTest#test_parallel"]]);
  });

  it("tells specs of one name apart", () => {
    expect(result.fates).toMatchObject({ spec: "killed", twin: "killed" });
    expect(result.ids).toEqual(expect.arrayContaining(["Thing[2]#test_0001_is five", "Thing[3]#test_0001_is five"]));
  });

  it("agrees with the disk", () => expectAuditAgrees(folder, ["Thing#around", "Thing#skipped"]));

  it("starts no reporter and no after_run hook", () => {
    expect(["report.xml", "after_run.txt"].filter((name) => existsSync(join(folder, name)))).toEqual([]);
  });
});

describe("--select description", () => {
  it("goes by `cover`, with no gem for it", async () => {
    const test = (name, cover, body) =>
      `class ${name} < Minitest::Test\n${cover}\ndef test_it = assert_equal(5, ${body})\nend\n`;
    const folder = project({
      "lib/shop.rb": `module Shop\n${fives("Till", "total")}${fives("Cart", "size")}end\n${fives("Other", "spare")}`,
      "test/shop_test.rb": `require "minitest/autorun"\nrequire "mutant/minitest/coverage"\nrequire "shop"
        ${test("Whole", 'cover "Shop*"', "Shop::Cart.new.size")}
        ${test("Exact", 'cover "Shop::Till#total"', "Shop::Till.new.total")}
        ${test("OtherTest", "", "Other.new.spare")}`,
    });
    const { selected, fates } = await run(folder, ["--select", "description"]);
    expect(selected).toEqual({ total: ["Exact#test_it"], size: ["Exact#test_it", "Whole#test_it"], spare: [] });
    expect(fates).toEqual({ total: "killed", size: "killed", spare: "uncovered" });
  });

  it("goes by the names of classes where none has `cover`", async () => {
    const { selected } = await run(project(FILES), ["--select", "description", "Thing#spec", "Thing#plain"]);
    expect(selected.spec).toEqual(["Thing::#spec#test_0001_is five"]);
    expect(selected.plain).toContain("ThingTest#test_plain");
    expect(selected.plain).not.toContain("ParallelTest#test_parallel");
  });
});

describe("--integration-argument", () => {
  const given = (...words) => words.map((word) => `--integration-argument=${word}`);

  it("takes files, filters and a plugin's options", async () => {
    const { ids } = await run(project(FILES), [
      "Thing#plain",
      ...given("test/thing_test.rb", "-e", "/oo|p/", "--noisy"),
    ]);
    expect(ids).toEqual(["AroundTest#test_around"]);
  });

  it.each([
    ["--nonsense", 3, "Minitest does not take `--nonsense`. Check --integration-argument."],
    ["test/none_test.rb", 2, "--integration-argument test/none_test.rb matches no test file."],
  ])("refuses %s", async (word, exitCode, message) => {
    const result = await changeling(project(FILES), ["-j", "1", "Thing#plain", ...given(word)]);
    expect(result).toMatchObject({ exitCode, stderr: expect.stringContaining(message) });
  });
});

it("names the failing test of a neutral, in Minitest's words", async () => {
  const folder = project({ ...FILES, "lib/thing.rb": FILES["lib/thing.rb"].replace("parallel = 5", "parallel = 4") });
  const { exitCode, stdout } = await changeling(folder, ["-j", "1", "Thing#parallel"]);
  expect(stdout).toMatch(
    /neutral:Thing#parallel[^]*test_parallel \[test\/thing_test.rb:11\]:\nExpected: 5\n +Actual: 4/,
  );
  expect(exitCode).toBe(3);
});
