import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { changeling, copyOf, judged, project } from "../../support/command.js";
import { gem, statusOf } from "./support.js";

const expressions = (report) => report.subjects.map((subject) => subject.expression);
const testsOf = (report, expression) =>
  report.subjects
    .find((subject) => subject.expression === expression)
    .tests.map((test) => report.tests[test].description);

describe("the book", () => {
  it("has alive mutations under --select description, and Book* leaves out Bookshelf", async () => {
    const args = ["--include", "lib", "--require", "book", "--use", "rspec", "--select", "description", "Book*"];
    const { exitCode, report } = await judged(copyOf("book"), args);
    const { mutations } = report.subjects.find((subject) => subject.expression === "Book#add_page");
    const ofPush = mutations.filter((mutation) => mutation.line === 16);
    expect([statusOf(ofPush, "@pages"), statusOf(ofPush, "self")]).toEqual(["alive", "alive"]);
    expect(expressions(report)).not.toContain("Bookshelf#capacity");
    expect(testsOf(report, "Book#add_page")).toEqual([
      "Book#add_page returns the book",
      "Book#add_page indexes the page",
    ]);
    expect(testsOf(report, "Book#[]")).toHaveLength(5);
    expect(exitCode).toBe(1);
  });

  it("needs no flag, selects by coverage, and leaves the source alone", async () => {
    const folder = copyOf("book");
    const before = readFileSync(join(folder, "lib/book.rb"));
    const { report, mutations, stderr } = await judged(folder);
    expect(statusOf(mutations, "@pages.size >= 2")).toBe("alive");
    expect(
      statusOf(
        mutations.filter((mutation) => mutation.line === 16),
        "@pages",
      ),
    ).toBe("killed");
    expect(testsOf(report, "Book#thick?")).toHaveLength(2);
    const shelf = report.subjects.find((subject) => subject.expression === "Bookshelf#capacity");
    expect(new Set(shelf.mutations.map((mutation) => mutation.status))).toEqual(new Set(["uncovered"]));
    expect(readFileSync(join(folder, "lib/book.rb"))).toEqual(before);
    expect(stderr).not.toMatch(/warning/i);
  });

  it("selects every test under --select all", async () => {
    const { report } = await judged(copyOf("book"), ["--select", "all", "Book#thick?"]);
    expect(testsOf(report, "Book#thick?")).toHaveLength(5);
  });

  it("stops at the first finding under --fail-fast", async () => {
    const { mutations, exitCode } = await judged(copyOf("book"), ["--fail-fast", "-j1"]);
    expect(mutations.filter(({ status }) => status === "alive" || status === "uncovered")).toHaveLength(1);
    expect(mutations.some(({ status }) => status === "pending")).toBe(true);
    expect(exitCode).toBe(1);
  });
});

describe("--select description", () => {
  const source =
    "module A\n  class Book\n    def add = 1\n    def add_page = 2\n  end\nend\nclass Other\n  def add = 3\nend\n";

  it("takes the first level that has examples, by whole names", async () => {
    const spec = `RSpec.describe(A::Book) { describe("#add_page") { it("is 2") { expect(A::Book.new.add_page).to eq(2) } } }
      RSpec.describe("A::Book") { describe("#size") { it("is not checked") {} } }
      RSpec.describe("A::Bookshelf") { it("adds") { expect(A::Book.new.add).to eq(1) } }
      RSpec.describe("Otherwise") { it("adds") { expect(Other.new.add).to eq(3) } }`;
    const { report } = await judged(gem(source, spec), ["--select", "description"]);
    const statuses = report.subjects.map((subject) => [...new Set(subject.mutations.map(({ status }) => status))]);
    expect(report.subjects.map((subject) => subject.tests)).toEqual([[0, 1], [0], []]);
    expect(statuses).toEqual([["alive"], ["killed"], ["uncovered"]]);
  });
});

describe("a run with no trustworthy result", () => {
  const source = "class Thing\n  def one = 1\n  def two = 2\nend\n";

  it("fails the neutral of a subject that a red test reaches, and judges the others", async () => {
    const spec = `RSpec.describe(Thing) do
      it("is wrong") { expect(Thing.new.one).to eq(:something_else) }
      it("is right") { expect(Thing.new.two).to eq(2) }
    end`;
    const folder = gem(source, spec);
    const { report, exitCode } = await judged(folder);
    const statuses = report.subjects.map((subject) => [...new Set(subject.mutations.map(({ status }) => status))]);
    expect(statuses).toEqual([["unjudged"], ["killed"]]);
    expect(exitCode).toBe(3);
    expect((await changeling(folder)).stdout).toMatch(/neutral:Thing#one:lib\/thing.rb:2[^]*:something_else/);
  });

  it.each([
    ["no tests", "", /has no tests/],
    ["a spec that does not load", "raise 'broken spec'", /did not load[^]*broken spec \(RuntimeError\)/],
    ["a spec that exits", "exit 0", /did not load/],
    ["a suite that exits", 'RSpec.describe("x") { it("leaves") { exit } }', /does not run to its end.*thing_spec.rb:1/],
    [
      "a suite hook that fails",
      'RSpec.configure { _1.before(:suite) { raise "no database" } }\nRSpec.describe("x") { it("is") {} }',
      /no database/,
    ],
  ])("exits 3 for %s", async (_, spec, message) => {
    const { exitCode, stderr } = await changeling(gem(source, spec));
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/integrations\/|\n\s+at /);
    expect(exitCode).toBe(3);
  });

  it("needs no tests for a dry run, but for any other", async () => {
    const folder = project({ "lib/thing.rb": source });
    expect((await changeling(folder, ["--dry-run"])).exitCode).toBe(0);
    expect((await changeling(folder)).exitCode).toBe(3);
  });
});
