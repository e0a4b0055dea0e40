import { execaSync } from "execa";
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { changeling, judged, project, write } from "../../support/command.js";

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

const git = (cwd, ...args) =>
  execaSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], { cwd });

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
  git(top, "init", "-qb", "main");
  git(top, "add", ".");
  git(top, "commit", "-qm", "Start");
  git(top, "branch", "work");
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
