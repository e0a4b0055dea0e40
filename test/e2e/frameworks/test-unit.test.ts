import { beforeAll, describe, expect, it } from "vitest";
import { changeling, project } from "../../support/command.js";
import { expectAuditAgrees, fives, run } from "./support.js";

const FILES = {
  "lib/thing.rb": fives("Thing", "plain", "started", "shut", "nested", "data", "omitted", "pending", "first", "loose"),
  "test/test_thing.rb": `require "test-unit"
    require "thing"
    Test::Unit.at_start { $first = Thing.new.first }
    class TestThing < Test::Unit::TestCase
      def self.startup = $started = Thing.new.started
      def self.shutdown = Thing.new.shut == 5 || raise("not five")
      def test_plain = assert_equal([5, 5, 5], [$first, $started, Thing.new.plain])
      def test_omits = omit_unless(Thing.new.omitted == 5)
      def test_pends = Thing.new.pending == 5 || pend
      test("is loose") { notify(Thing.new.loose.to_s) }
      data(nothing: nil, five: 5)
      def test_data(value) = value && assert_equal(value, Thing.new.data)
      sub_test_case("#nested") { test("is five") { assert { Thing.new.nested == 5 } } }
    end`,
};

describe("a suite", () => {
  const folder = project(FILES);
  let result;
  beforeAll(async () => (result = await run(folder)));

  it("counts tests, sub test cases and the hooks around them", () => {
    const killed = ["plain", "started", "shut", "first", "nested"].map((name) => [name, "killed"]);
    expect(result.fates).toMatchObject(Object.fromEntries(killed));
  });

  it("has a test for each row of data", () => {
    expect([result.fates.data, result.selected.data]).toEqual(["killed", ["TestThing#test_data[five]"]]);
  });

  it("takes no omission, pending test or notification for a failure", () => {
    expect(result.fates).toMatchObject({ omitted: "alive", pending: "alive", loose: "alive" });
  });

  it("agrees with the disk", () => expectAuditAgrees(folder, ["--sample", "10"]));
});

it("selects by the names of test cases, and takes Test::Unit's options", async () => {
  const options = ["--select", "description", "--integration-argument=--ignore-name=/data/", "Thing#nested"];
  const { selected, ids } = await run(project(FILES), options);
  expect(selected).toEqual({ nested: ["TestThing::#nested#test: is five"] });
  expect(ids).toHaveLength(5);
});

it("refuses an option that Test::Unit does not take", async () => {
  const { exitCode, stderr } = await changeling(project(FILES), ["-j", "1", "--integration-argument=--nonsense"]);
  expect(stderr).toContain("Test::Unit does not take `--nonsense`.");
  expect(exitCode).toBe(3);
});
