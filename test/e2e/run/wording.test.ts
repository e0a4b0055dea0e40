import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { judged, project } from "../../support/command.js";
import { gem, statusOf } from "./support.js";

const THING = "class Thing\n  def size = 5\nend";

const MARKS = project();

async function fates(folder, ...sizes) {
  const { report, mutations } = await judged(folder, ["-j", "1", "--writable", MARKS]);
  expect(report.unreliable).toEqual([]);
  return sizes.map((size) => statusOf(mutations, `def size = ${size}`));
}

function minitest(body) {
  const test = `require "minitest/autorun"\nrequire "thing"\nclass ThingTest < Minitest::Test\n${body}\nend`;
  return project({ "lib/thing.rb": THING, "test/thing_test.rb": test });
}

it("leaves RSpec's diffs to a suite that looks at them", async () => {
  const spec = String.raw`RSpec.describe(Thing) do
    it { expect { expect("a\n#{subject.size}").to eq("a\nb") }.to raise_error(Exception, /^\+\d$/) }
  end`;
  expect(await fates(gem(THING, spec), "6", "-5")).toEqual(["alive", "killed"]);
});

it("gives RSpec's message to a test that catches a failure only under the mutation", async () => {
  const spec = `RSpec.describe(Thing) do
    it { expect { expect(subject.size).to(eq(5)) && raise("got: 6") }.to raise_error(Exception, /got: 6/) }
  end`;
  expect(await fates(gem(THING, spec), "6", "-5")).toEqual(["alive", "killed"]);
});

it("makes no message for a failure of Minitest that nothing reads", async () => {
  const mark = join(MARKS, "mark");
  const folder = minitest(
    `def test_size = assert(Thing.new.size == 5, -> { system("touch", ${JSON.stringify(mark)}) })`,
  );
  expect(await fates(folder, "6")).toEqual(["killed"]);
  expect(existsSync(mark)).toBe(false);
});

it("makes Minitest's messages at once for a suite that tests assertions", async () => {
  const folder = minitest(`def test_message
    size = Thing.new.size
    assert_raises(Minitest::Assertion) { assert(false, -> { (1 / size).to_s }) }
  end`);
  expect(await fates(folder, "6", "0")).toEqual(["alive", "killed"]);
});
