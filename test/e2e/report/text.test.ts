import { lstatSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { targetsOf } from "../../../src/report/targets.js";
import { writeAtomically } from "../../../src/report/write.js";
import { changeling, project } from "../../support/command.js";
import { read } from "./support.js";

it("points to the set-up if no test reaches any of several subjects", async () => {
  const folder = project({
    "lib/log.rb": "class Log\n  def a = 1\n  def b = 2\n  def c = 3\nend\n",
    "spec/log_spec.rb": 'RSpec.describe("Log") { it("loads nothing") { expect(1).to eq(1) } }',
  });
  const { stdout } = await changeling(folder, ["-j1"]);
  expect(stdout).toMatch(/^No test reaches any of this code\..*`changeling doctor`/m);
});

describe("the text report", () => {
  let stdout, stderr;
  beforeAll(async () => {
    const folder = project({
      "lib/log.rb": `class Log
  def plain = nil

  def branchy(a) = a ? a : nil

  def note(lines)
    lines << 1
    self
  end
end
`,
      "spec/log_spec.rb": `require "log"
        RSpec.describe(Log) { 12.times { |n| it("notes #{n}") { expect(Log.new.note([])).to be_a(Log) } } }`,
    });
    ({ stdout, stderr } = await changeling(folder, ["-j1"]));
  });

  it("has one line for a wholly uncovered method, the complex one first", () => {
    expect(stdout).toMatch(
      /\n\nLog#branchy:lib\/log.rb:4 is uncovered: no test reaches it \(\d+ mutations\)\nLog#plain:.*\n\n/,
    );
    expect(stdout).not.toMatch(/evil:Log#(branchy|plain)/);
  });

  it("lists ten tests and a count, then the findings with the most telling first", () => {
    const tests = Array.from({ length: 10 }, (_, n) => `- rspec:${n}:./spec/log_spec.rb:2/Log notes ${n}`);
    const diff = ["@@ -1,4 +1,3 @@", " def note(lines)", "-  lines << 1", "   self", " end", "-----------------------"];
    expect(stdout.replace(/:[0-9a-f]{5}$/gm, ":HASH")).toContain(
      ["Log#note:lib/log.rb:6", ...tests, "- and 2 more tests", "evil:Log#note:lib/log.rb:6:HASH", ...diff].join("\n"),
    );
  });

  it("names the selection, and ends with a table, a summary and the top finding to explain", () => {
    expect(stdout).toMatch(/^Selection: +coverage$/m);
    expect(stdout).toMatch(/^ +[\d.]+% +\d+ +\d+ {2}Log#note {2}lib\/log.rb:6$/m);
    const labels = stdout.slice(stdout.indexOf("Subjects:")).match(/^[\w/]+(?=: )/gm);
    expect(labels.join(" ")).toBe(
      "Subjects Mutations Results Kills Alive Uncovered Runtime Killtime Mutations/s Coverage",
    );
    expect(stdout).toContain(`changeling explain ${/ gap:(\w+)$/m.exec(stderr)[1]}`);
  });
});

describe("--report", () => {
  it.each([
    [["htlm"], /Unknown report format htlm. Did you mean html/],
    [["json", "junit"], /would both go to standard output/],
    [["json:a", "junit:./a"], /would both go to/],
    [["json:"], /no file is named/],
    [["json:lib"], /it is a folder/],
    [["json:lib/a.rb"], /it is a Ruby file/],
    [["json:lib/a.rb/out"], /is not a folder/],
  ])("refuses %j ahead of the run", (reports, message) => {
    expect(() => targetsOf(reports, project({ "lib/a.rb": "" }))).toThrow(message);
  });

  it("leaves the old file whole if the new one fails half-way, and writes through a link", () => {
    const folder = project({ report: "old" });
    function* failing() {
      yield "x".repeat(100_000);
      throw new Error("half-way");
    }
    expect(() => writeAtomically(join(folder, "report"), failing())).toThrow("half-way");
    expect([readdirSync(folder), read(folder, "report")]).toEqual([["report"], "old"]);

    symlinkSync("report", join(folder, "link"));
    writeAtomically(join(folder, "link"), ["new"]);
    expect([lstatSync(join(folder, "link")).isSymbolicLink(), read(folder, "report")]).toEqual([true, "new"]);
  });
});
