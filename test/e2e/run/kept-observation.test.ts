import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { judged } from "../../support/command.js";
import { added, longSuite } from "./support.js";

it("observes a survivor again only if an edit touches a test that was recorded", async () => {
  const spec = `Thing.label { 0 }
    RSpec.describe(Thing) do
      it("looks at nothing") { Thing.label { 1 } }
      it("counts") { expect(1).to eq(1) }
    end`;
  const folder = longSuite("class Thing\n  def self.label = [yield, :a]\nend", spec);
  const runAfter = async (from, to) => {
    const path = join(folder, "spec/thing_spec.rb");
    writeFileSync(path, readFileSync(path, "utf8").replace(from, to));
    const { mutations, report } = await judged(folder, ["Thing.label"]);
    const { cached, observation } = mutations.find((it) => added(it).endsWith("= [yield]"));
    return { cached, observation, report };
  };
  const first = await runAfter("", "");
  expect(first.observation).toMatchObject({ is: "unchecked", original: "[1, :a]" });
  const unrelated = await runAfter("expect(1).to eq(1)", "expect(2).to eq(2)");
  expect(unrelated).toMatchObject({ cached: false, observation: first.observation });
  expect(unrelated.report.timings.checks).toBe(0);
  const recorded = await runAfter("label { 1 }", "label { 7 }");
  expect(recorded.observation).toMatchObject({ is: "unchecked", original: "[7, :a]" });
});
