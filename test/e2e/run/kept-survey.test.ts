import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { changeling, judged, project, write } from "../../support/command.js";
import { gem, statusOf } from "./support.js";

const SOURCE = "class Thing\n  def size = 5\n  def weight = 7\nend\n";

/** Each of the project's tests notes its name in a file outside, whenever it runs with probes and no mutation. */
function noting(source, tests) {
  const notes = join(project({ notes: "" }), "notes");
  const spec = (all) => {
    const examples = Object.entries(all).map(([name, code]) => `  it("${name}") { note "${name}"; ${code} }\n`);
    return `RSpec.describe Thing do\n${examples.join("")}end`;
  };
  const folder = gem(source, spec(tests), {
    ".changeling.yml": `confirm_below: 0\nwritable: ["${notes}"]`,
    "spec/spec_helper.rb": `require "thing"
def note(name) = ChangelingAgent::Trial.current.records? && File.write("${notes}", "#{name}\\n", mode: "a")`,
  });
  const run = async (files = {}, args = [], where = folder) => {
    writeFileSync(notes, "");
    const result = await judged(write(where, files), args);
    return { ...result, surveyed: [...new Set(readFileSync(notes, "utf8").split("\n").filter(Boolean))].sort() };
  };
  return { folder, run, spec };
}

const TESTS = { size: "expect(Thing.new.size).to be > 0", weight: "expect(Thing.new.weight).to eq(7)" };

it("surveys again only the tests that an edit touches, also on another path and for fewer subjects", async () => {
  const { folder, run, spec } = noting(SOURCE, TESTS);
  expect((await run()).surveyed).toEqual(["size", "weight"]);
  expect((await run({ "lib/thing.rb": `# Things.\n${SOURCE}` })).surveyed).toEqual([]);

  const elsewhere = project();
  cpSync(folder, elsewhere, { recursive: true });
  const edited = await run({ "lib/thing.rb": SOURCE.replace("5", "6") }, ["Thing#size"], elsewhere);
  expect([edited.surveyed, statusOf(edited.mutations, "def size = 1")]).toEqual([["size"], "alive"]);

  const stricter = await run({ "spec/thing_spec.rb": spec({ exact: "expect(Thing.new.size).to eq(5)", ...TESTS }) });
  expect([stricter.surveyed, statusOf(stricter.mutations, "def size = 1")]).toEqual([["exact"], "killed"]);
  expect(stricter.report.subjects.map(({ tests }) => tests)).toEqual([[0, 1], [2]]);
});

it("finds the test that comes to a new method without naming it", async () => {
  const source = "require 'delegate'\nclass Thing < SimpleDelegator\nend\nclass Other\n  def size = 1\nend";
  const { run } = noting(source, { wrapped: "expect(Thing.new([1]).first).to eq(1)" });
  await run();
  const { mutations } = await run({ "lib/thing.rb": source.replace("\nend", "\n  def __getobj__ = [1]\nend") });
  expect(statusOf(mutations, "def __getobj__ = []")).toBe("killed");
});

it("names a test that an edit has broken", async () => {
  const { folder, run } = noting(SOURCE, TESTS);
  await run();
  const { exitCode, stdout, stderr } = await changeling(write(folder, { "lib/thing.rb": SOURCE.replace("7", "8") }));
  expect(exitCode).toBe(3);
  expect(stdout + stderr).toContain("Fails without any mutation: ./spec/thing_spec.rb[1:2]");
});
