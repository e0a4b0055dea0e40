import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { gem, statusOf } from "../../e2e/run/support.js";
import { judged, project } from "../../support/command.js";

it("needs only one boot for a class that has a method_added hook, as every controller does", async () => {
  const boots = join(project({ boots: "" }), "boots");
  const root = gem(
    "class Thing\n  def self.method_added(name) = super\n  def size = 5\nend",
    "RSpec.describe(Thing) { it { expect(subject.size).to eq(5) } }",
    { "spec/spec_helper.rb": `require "thing"\nFile.write("${boots}", ".", mode: "a")\n` },
  );
  const { mutations } = await judged(root, ["Thing#size", "-j", "1", "--writable", boots]);
  expect(statusOf(mutations, "def size = 6")).toBe("killed");
  expect(readFileSync(boots, "utf8")).toBe(".");
});
