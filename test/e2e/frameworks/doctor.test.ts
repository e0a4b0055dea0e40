import { expect, it } from "vitest";
import { changeling, project } from "../../support/command.js";
import { fives } from "./support.js";

const SOURCE = { "lib/thing.rb": fives("Thing", "size") };

const suite = (tests, head = 'require "thing"') => ({
  ...SOURCE,
  "test/thing_test.rb": `require "minitest/autorun"\n${head}
    class ThingTest < Minitest::Test\ni_suck_and_my_tests_are_order_dependent!\n${tests}\nend`,
});

/** `checks` has each check's status and text, by its topic. */
async function doctor(files, args = []) {
  const result = await changeling(project(files), ["doctor", "-j", "1", ...args]);
  const rows = result.stdout.matchAll(/^(ok|warning|problem) +(\w+) +(.*(?:\n+ .*)*)/gm);
  const checks = Object.fromEntries([...rows].map(([, is, topic, text]) => [topic, `${is}: ${text}`]));
  return { ...result, checks };
}

it("finds a sound project ready", async () => {
  const { exitCode, stdout, checks } = await doctor(suite("def test_it = assert_equal(5, Thing.new.size)"));
  expect(Object.keys(checks).join(" ")).toBe(
    "Ruby Subjects Sandbox Bundle Framework Boot Suite Order Parallel Loading",
  );
  expect(checks).toMatchObject({ Subjects: "ok: 1 in 1 file", Framework: "ok: Minitest" });
  expect(checks.Boot).toMatch(/1 test loaded in \d+\.\d s/);
  expect(stdout).toMatch(/\nReady for a run/);
  expect(exitCode).toBe(0);
});

it("names the tests that are red or need an order, each with a remedy", async () => {
  const { exitCode, checks } = await doctor({
    ...suite(`def test_a = $filled = true
      def test_b = assert($filled)
      def test_red = assert_equal(4, Thing.new.size)
      def test_writes = File.write("out.txt", "") && File.delete("out.txt")`),
    "lib/unused.rb": fives("Unused", "size"),
  });
  expect(checks.Suite).toMatch(/^problem: 1 test of 4 failed:\n.* ThingTest#test_red\n[^]*Expected: 4[^]*Mend or skip/);
  expect(checks.Order).toMatch(/^warning: 1 test failed in reverse:\n.* ThingTest#test_b\n +Let each set up/);
  expect(checks.Parallel).toMatch(/^ok: /);
  expect(checks.Loading).toMatch(/^warning: .*\n +- lib\/unused.rb\n/);
  expect(exitCode).toBe(3);
});

it.each([
  ["Ruby", SOURCE, ["--ruby", "no-such-ruby"], /Could not run no-such-ruby[^]*--ruby/],
  ["Bundle", { ...suite(""), Gemfile: 'gem "minitest", "0.0.1"' }, [], /Could not find gem[^]*Run `bundle install`/],
  ["Framework", SOURCE, [], /Name the framework with --use/],
  ["Subjects", SOURCE, ["Thang"], /Did you mean Thing\?/],
  ["Boot", suite("", 'require "no/such"'), [], /cannot load such file -- no\/such[^]*--include/],
  ["Loading", suite("def test_it = pass", ""), [], /may be loading an installed copy/],
])("finds a problem under %s", async (topic, files, args, message) => {
  const { exitCode, stderr, checks } = await doctor(files, args);
  expect(checks[topic]).toMatch(/^problem: /);
  expect(checks[topic]).toMatch(message);
  expect({ exitCode, stderr }).toEqual({ exitCode: 3, stderr: "" });
});
