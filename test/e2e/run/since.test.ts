import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { changeling, judged, project, write } from "../../support/command.js";
import { committed, git } from "../../support/repository.js";

const SOURCE = "class Thing\n  def one\n    @seen = true\n    1\n  end\n\n  def two = 2\n\n  def three = 3\nend\n";
const SPEC = `RSpec.describe Thing do
  it("is one") { expect(Thing.new.one).to eq(1) }
  describe "two" do
    let(:thing) { Thing.new }
    it("is two") { expect(thing.two).to eq(2) }
  end
end
`;
const OTHER = 'RSpec.describe(Thing) { it("is three") { expect(Thing.new.three).to eq(3) } }\n';

/** A project in a subfolder of its repository, on a branch that has left `main`, which has moved on. */
function repository() {
  const top = project();
  const folder = write(join(top, "the gem"), {
    ".rspec": "--require spec_helper",
    "lib/thing.rb": SOURCE,
    "spec/spec_helper.rb": 'Dir["./lib/*.rb"].each { require _1 }',
    "spec/thing_spec.rb": SPEC,
    "spec/other_spec.rb": OTHER,
  });
  git(committed(top), "branch", "work");
  write(folder, { "lib/thing.rb": SOURCE.replace("= 3", "= 1 + 2") });
  git(top, "commit", "-qam", "Move on");
  git(top, "checkout", "-q", "work");
  return folder;
}

async function selected(change) {
  const folder = repository();
  change(folder);
  const { report } = await judged(folder, ["--since", "main", "--dry-run"]);
  return report.subjects.map(({ expression }) => expression);
}

const edit = (path, text) => (folder) => write(folder, { [path]: text });

describe("--since selects", () => {
  it.each([
    ["an edited method", edit("lib/thing.rb", SOURCE.replace("= 2", "= 1 + 1")), ["Thing#two"]],
    ["a method that only lost a line", edit("lib/thing.rb", SOURCE.replace("    @seen = true\n", "")), ["Thing#one"]],
    ["an untracked file", edit("lib/né w.rb", "class Fresh\n  def go = 1\nend\n"), ["Fresh#go"]],
    ["what a changed test reaches", edit("spec/thing_spec.rb", SPEC.replace("eq(1)", "be_odd")), ["Thing#one"]],
    [
      "what a changed `let` serves",
      edit("spec/thing_spec.rb", SPEC.replace("{ Thing.new }", "{ Thing.new.dup }")),
      ["Thing#two"],
    ],
    ["what a deleted test reached", edit("spec/thing_spec.rb", SPEC.replace(/ {2}it\("is one.*\n/, "")), ["Thing#one"]],
    [
      "only what a new test with a new fixture reaches",
      (folder) =>
        write(folder, {
          "spec/new_spec.rb": OTHER.replace("eq(3)", 'eq(File.size("spec/3.txt"))'),
          "spec/3.txt": "abc",
        }),
      ["Thing#three"],
    ],
    ["what a deleted spec file reached", (folder) => rmSync(join(folder, "spec/other_spec.rb")), ["Thing#three"]],
  ])("%s", async (_, change, expected) => {
    expect(await selected(change)).toEqual(expected);
  });

  it("only the edited method of a file that was renamed in a commit", async () => {
    const expressions = await selected((folder) => {
      renameSync(join(folder, "lib/thing.rb"), join(folder, "lib/moved.rb"));
      write(folder, { "lib/moved.rb": SOURCE.replace("= 2", "= 1 + 1") });
      git(folder, "add", "-A");
      git(folder, "commit", "-qm", "Rename");
    });
    expect(expressions).toEqual(["Thing#two"]);
  });

  it("nothing if nothing changed, and passes", async () => {
    const { exitCode, stdout, stderr } = await changeling(repository(), ["--since", "main"]);
    expect(stdout + stderr).toContain("No subject has changed since main.");
    expect(exitCode).toBe(0);
  });
});

/** Makes all the edits at once, to save boots. Each is a path with the text to replace, or alone to delete the file. */
async function selectedAfter(files, ...edits) {
  const folder = committed(project(files));
  for (const [path, from, to] of edits) {
    if (from) write(folder, { [path]: readFileSync(join(folder, path), "utf8").replace(from, to) });
    else rmSync(join(folder, path));
  }
  const { report } = await judged(folder, ["--since", "main", "--dry-run"]);
  return report.subjects.map(({ expression }) => expression);
}

/** A class Thing with a method of each name. */
const thing = (...names) => `class Thing\n${names.map((name) => `  def ${name} = 1\n`).join("")}end\n`;
const methods = (...names) => names.map((name) => `Thing#${name}`);

describe("--since follows a change", () => {
  it("from support files and fixtures to the specs that use them", async () => {
    const spec = (body) => `RSpec.describe Thing do\n${body}\nend\n`;
    const used = ["matched", "shared", "context", "helped", "read", "globbed", "faked", "first"];
    const files = {
      ".rspec": "--require spec_helper",
      "lib/thing.rb": thing(...used, "untouched"),
      "spec/spec_helper.rb": 'require "thing"\nDir["./spec/support/*.rb"].each { require _1 }',
      "spec/support/matchers.rb": "RSpec::Matchers.define(:cost) { |sum| match { _1 == sum } }",
      "spec/support/shared.rb": 'RSpec.shared_examples("one") { it { expect(value).to eq(1) } }',
      "spec/support/context.rb": 'RSpec.shared_context("a limit") { let(:limit) { 0 } }',
      "spec/support/helpers.rb": "def lowest = 0\ndef check(value) = expect(value).to(be > lowest)",
      "spec/fixtures/one.txt": "1",
      "spec/fixtures/other.txt": "1",
      "spec/samples/a.txt": "1",
      "spec/a_spec.rb": spec("it { expect(subject.matched).to cost(1) }"),
      "spec/b_spec.rb": spec('let(:value) { Thing.new.shared }\nit_behaves_like "one"'),
      "spec/c_spec.rb": spec('include_context "a limit"\nit { expect(subject.context).to be > limit }'),
      "spec/d_spec.rb": spec("it { check(subject.helped) }"),
      "spec/e_spec.rb": spec('it { expect(File.read("spec/fixtures/one.txt")).to include(subject.read.to_s) }'),
      "spec/f_spec.rb": spec('Dir["spec/samples/*"].each { |_| it { subject.globbed } }'),
      "spec/g_spec.rb": spec("class Fake\ndef one = 1\nend\nit { expect(subject.faked).to eq(Fake.new.one) }"),
      "spec/h_spec.rb": spec("it { expect(subject.first).to eq(1) }; it { 2 }"),
      "spec/i_spec.rb": spec('it { expect(subject.untouched.to_s).to eq(File.read("spec/fixtures/other.txt")) }'),
    };
    const expressions = await selectedAfter(
      files,
      ["spec/support/matchers.rb", "_1 == sum", "_1"],
      ["spec/support/shared.rb", "eq(1)", "be_odd"],
      ["spec/support/context.rb", "0", "-9"],
      ["spec/support/helpers.rb", "0", "-9"],
      ["spec/fixtures/one.txt", "1", "0 1 2"],
      ["spec/samples/a.txt"],
      ["spec/g_spec.rb", "= 1", "= 2 - 1"],
      ["spec/h_spec.rb", "eq(1)", "be_odd"],
    );
    expect(expressions).toEqual(methods(...used));
  });

  it("from a spec to the code that ran at load, and from a deleted class's spec to what it reached", async () => {
    const files = {
      "lib/plan.rb": "class Plan\n  def self.build = 2\n  BASE = build\n  SEATS = BASE + 3\n  OTHER = 1\nend\n",
      "lib/old.rb": 'class Old\n  def go = Thing.new.send("us" + "ed")\nend\n',
      "lib/thing.rb": thing("used", "untouched"),
      "spec/plan_spec.rb": 'require "plan"\nRSpec.describe(Plan) { it { expect(Plan::SEATS).to eq(5) } }',
      "spec/old_spec.rb": 'require "old"\nrequire "thing"\nRSpec.describe(Old) { it { subject.go } }',
    };
    const edits = [["spec/plan_spec.rb", "eq(5)", "be_positive"], ["lib/old.rb"], ["spec/old_spec.rb"]];
    expect(await selectedAfter(files, ...edits)).toEqual(["Plan.build", "Plan::BASE", "Plan::SEATS", "Thing#used"]);
  });

  it("in Minitest files at the project's root, to inherited tests too", async () => {
    const header = 'require "minitest/autorun"\r\nrequire "thing"\r\n';
    const files = {
      "lib/thing.rb": thing("one", "inherited", "untouched"),
      "test_thing.rb": `${header}class TestThing < Minitest::Test\r\ndef test_one = assert_equal(1, Thing.new.one)\r\ndef test_other = Thing.new.untouched\r\nend`,
      "test_shared.rb": `${header}module Checks\ndef test_it = assert(Thing.new.inherited > lowest)\nend`,
      "test_user.rb": 'require "./test_shared"\nclass TestUser < Minitest::Test\ninclude Checks\ndef lowest = 0\nend',
    };
    const edits = [
      ["test_thing.rb", "assert_equal(1, ", "assert("],
      ["test_user.rb", "0", "-9"],
    ];
    expect(await selectedAfter(files, ...edits)).toEqual(methods("one", "inherited"));
  });
});

it("keeps a git hook's variables from the tests", async () => {
  const spec = 'require "thing"\nRSpec.describe(Thing) { it { subject.one unless ENV.key?("GIT_DIR") } }';
  const folder = write(committed(project({ "lib/thing.rb": thing("one") })), { "spec/thing_spec.rb": spec });
  const { report } = await judged(folder, ["--since", "main", "--dry-run"], { env: { GIT_DIR: ".git" } });
  expect(report.subjects.map(({ expression }) => expression)).toEqual(methods("one"));
});

describe("--lines", () => {
  const LINES = ["--since", "main", "--lines"];

  it("keeps the mutations on changed lines with their IDs, and boots nothing to select them", async () => {
    const folder = repository();
    rmSync(join(folder, "lib/thing.rb"));
    write(folder, {
      "lib/moved.rb": `# Moved.\n${SOURCE.replace("true", "false")}`.replaceAll("\n", "\r\n"),
      "spec/thing_spec.rb": 'raise "booted"',
    });
    const [some, all] = [await judged(folder, [...LINES, "--dry-run"]), await judged(folder, ["--dry-run"])];
    const ids = (mutations) => mutations.map(({ id }) => id);
    expect(some.mutations).not.toEqual([]);
    expect(ids(some.mutations)).toEqual(ids(all.mutations.filter(({ line }) => line === 4)));
  });

  it("keeps the baseline's findings on other lines", async () => {
    const folder = repository();
    const baseline = () => readFileSync(join(folder, ".changeling-baseline.yml"), "utf8");
    await changeling(folder, ["baseline", "Thing#one", "-j1"]);
    const recorded = baseline();
    expect(recorded).toContain("@seen");
    write(folder, { "lib/thing.rb": SOURCE.replace("    1\n", "    1 # One.\n") });
    const { report, mutations } = await judged(folder, ["baseline", ...LINES, "-j1"]);
    expect(new Set(mutations.map(({ line }) => line))).toEqual(new Set([4]));
    expect(report.notices.join()).toContain("0 dropped");
    expect(baseline()).toBe(recorded);
  });

  it("is refused without --since", async () => {
    const { exitCode, stderr } = await changeling(repository(), ["--lines"]);
    expect(stderr).toContain("--lines needs a commit to compare with. Add --since");
    expect(exitCode).toBe(2);
  });
});

describe("--since names the remedy", () => {
  const refused = async (folder, ref) => {
    const { exitCode, stderr } = await changeling(folder, [`--since=${ref}`]);
    expect(exitCode).toBe(2);
    return stderr;
  };

  it("for an unknown ref", async () => {
    expect(await refused(repository(), "--output=x")).toMatch(/knows no commit --output=x.*git fetch/);
  });

  it("for a shallow clone", async () => {
    const clone = project();
    git(clone, "clone", "-q", "--depth=1", "--no-single-branch", `file://${join(repository(), "..")}`, ".");
    expect(await refused(join(clone, "the gem"), "origin/main")).toMatch(/shallow.*--unshallow/);
  });

  it("outside a repository", async () => {
    expect(await refused(project({ "lib/thing.rb": SOURCE }), "main")).toMatch(/needs a git repository/);
  });
});
