import { expect, it } from "vitest";
import { judged } from "../support/command.js";
import { gem, statusOf } from "./support.js";

it("leaves RSpec's diffs to a suite that looks at them", async () => {
  const spec = String.raw`RSpec.describe(Thing) do
    it { expect { expect("a\n#{subject.size}").to eq("a\nb") }.to raise_error(Exception, /^\+\d$/) }
  end`;
  const { report, mutations } = await judged(gem("class Thing\n  def size = 5\nend", spec), ["-j", "1"]);
  expect(["6", "-5"].map((size) => statusOf(mutations, `def size = ${size}`))).toEqual(["alive", "killed"]);
  expect(report.unreliable).toEqual([]);
});
