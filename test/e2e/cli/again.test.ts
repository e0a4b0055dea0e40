import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { ALL_TESTS } from "../../../scripts/matrix.js";
import type { Report } from "../../../src/report/document.js";
import { changeling, copyOf, judged, project, write } from "../../support/command.js";
import { committed, git } from "../../support/repository.js";

const FOLDER = ".changeling-baseline.d";
const THICK = {
  "spec/thick_spec.rb":
    'RSpec.describe(Book) { it("is thick from 3 pages") { expect([Book.of(1, 2), Book.of(1, 2, 3)].map(&:thick?)).to eq([false, true]) } }',
};

let [judgedBook, first] = ["", {} as Report];
beforeAll(async () => {
  judgedBook = committed(copyOf("book"));
  ({ report: first } = await judged(judgedBook, ["--jobs", "1"]));
});

/** A copy of the project as the first run left it. */
function book(files = {}): string {
  const folder = project();
  cpSync(judgedBook, folder, { recursive: true });
  return write(folder, files);
}

const read = (folder: string, file: string): string => readFileSync(join(folder, file), "utf8");
const lastRun = (folder: string): Report => JSON.parse(read(folder, ".changeling/last-run.json")) as Report;
const gapOf = (expression: string) => first.gaps.find((gap) => gap.expression === expression)!;
const gapsIn = ({ gaps }: Report): string[] => gaps.filter(({ known }) => !known).map(({ expression }) => expression);
const verdictsOf = ({ subjects, tests }: Report, expression: string): unknown[] =>
  subjects
    .find((it) => it.expression === expression)!
    .mutations.map(({ hash, status, killedBy }) => [hash, status, tests[killedBy ?? -1]?.description]);

describe("changeling ID", () => {
  it("judges a gap again after its code has moved, and updates the last run", async () => {
    const gap = gapOf("Book#thick?");
    const folder = book({ ...THICK, "lib/book.rb": `# A book.\n\n${read(judgedBook, "lib/book.rb")}` });
    const { exitCode, mutations, stderr } = await judged(folder, [`gap:${gap.id.slice(-5)}`, "-j1"]);
    expect([exitCode, ...mutations.map(({ status }) => status)]).toEqual([0, ...gap.mutations.map(() => "killed")]);

    expect(stderr).toContain(`Closed: gap:${gap.id.slice(-5)}.`);

    const last = lastRun(folder);
    expect(gapsIn(last).sort()).toEqual(
      gapsIn(first)
        .filter((it) => it !== "Book#thick?")
        .sort(),
    );
    expect(last.summary.mutations).toBe(first.summary.mutations);
    expect(verdictsOf(last, "Book#add_page")).toEqual(verdictsOf(first, "Book#add_page"));
    // The whole ID still has the line from before the move.
    const other = await changeling(folder, [gapOf("Book#[]").mutations[0]!, "-j1"]);
    expect(other).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(/^Mutations: +1$/m) });
    expect(other.stdout).toContain("evil:Book#[]:lib/book.rb:23:");
  });

  it("gives the new name of a gap whose clearest mutation is killed", async () => {
    const gap = gapOf("Book#thick?");
    const spec = 'require "book"\nRSpec.describe(Book) { it("is thin") { expect(Book.of(1, 2).thick?).to be(false) } }';
    const folder = book({ "spec/thin_spec.rb": spec });
    const { stderr } = await judged(folder, [`gap:${gap.id.slice(-5)}`, "-j1"]);
    const [, name] = /^Still open: gap:\w+ \(\d+ of \d+ findings, now (gap:\w+)\)\.$/m.exec(stderr)!;
    expect((await changeling(folder, [name!, "-j1"])).exitCode).toBe(1);
  });

  it("follows a subject to another file, says what is gone, and judges edited code anew", async () => {
    const edited = read(judgedBook, "lib/book.rb").replace("@pages.size > 2", "!@pages.empty?");
    const folder = book({ "lib/book.rb": edited, "lib/shelf.rb": read(judgedBook, "lib/bookshelf.rb") });
    rmSync(join(folder, "lib/bookshelf.rb"));
    const { report, exitCode } = await judged(folder, ["--last-alive", "-j1"]);
    expect(exitCode).toBe(1);
    expect(report.notices).toContain(`Gone, as its code has changed: ${gapOf("Book#thick?").mutations[0]}`);
    expect(report.subjects.map(({ file }) => file)).toContain("lib/shelf.rb");

    const last = lastRun(folder);
    expect(Object.keys(last.sources)).toEqual(["lib/book.rb", "lib/shelf.rb"]);
    expect(last.summary.statuses.pending).toBe(0);
    expect(last.subjects).toHaveLength(first.subjects.length);
  });

  it.runIf(ALL_TESTS)("calls no baseline entry gone, nor does a merge of its report", async () => {
    const folder = book();
    const [own, ...others] = gapOf("Book#thick?").mutations;
    await changeling(folder, ["accept", ...others, "--reason", "Later"]);
    await changeling(folder, [own!, "-j1", "--report", "json:again.json"]);
    const { stdout } = await changeling(folder, ["merge", "again.json"]);
    expect(stdout).toMatch(/^Mutations: +1$/m);
    expect(stdout).not.toContain("A baseline entry");
    expect(lastRun(folder).summary).toMatchObject({ mutations: first.summary.mutations, known: others.length });
  });

  it.runIf(ALL_TESTS)("refuses what it cannot judge, and lets a folder win over an ID", async () => {
    const folder = book({ "faded/ink.rb": "class Ink; def dry? = true; end", "lib/bookshelf.rb": "" });
    for (const [args, message] of [
      [["abcde", "Book"], "abcde is an ID, and Book is not."],
      [["--last-alive", "--sample", "3"], "--sample does not go with IDs or --last-alive."],
      [[gapOf("Bookshelf#capacity").id], "Nothing that you named is left to judge."],
    ] as const) {
      expect(await changeling(folder, args)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
    }
    expect((await changeling(folder, ["faded", "--dry-run"])).stdout).toContain("Ink#dry?");
  });
});

describe("changeling accept", () => {
  it("needs a reason and a finding", async () => {
    const folder = book();
    const killed = first.subjects.flatMap(({ mutations }) => mutations).find(({ status }) => status === "killed")!;
    const { id } = gapOf("Book#[]");
    for (const [args, message] of [
      [[id], "Say why no test should kill it"],
      [[id, killed.id, "--reason", "No"], `${killed.id} is killed.`],
    ] as const) {
      const result = await changeling(folder, ["accept", ...args]);
      expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
    }
    expect(existsSync(join(folder, FOLDER))).toBe(false);
  });

  it("merges with no conflict, for neighbours and for one finding with two reasons", async () => {
    const folder = book();
    const [one, two, both] = gapOf("Book#thick?").mutations as [string, string, string];
    for (const [branch, id] of Object.entries({ left: one, right: two })) {
      git(folder, "switch", "-qc", branch, "main");
      const { stdout } = await changeling(folder, ["accept", id, both, "--reason", `yes: #${branch}`]);
      expect(stdout).toMatch(/^Accepted 2 findings\. Commit these files:\n {2}\.changeling-baseline\.d\/book-thick-/);
      git(folder, "add", ".");
      git(folder, "commit", "-qm", "Accept");
    }
    git(folder, "merge", "-q", "--no-edit", "left");

    const { mutations, report } = await judged(folder, ["-j1"]);
    const known = mutations.filter((it) => it.known);
    expect(known.map(({ id }) => id).sort()).toEqual([one, two, both].sort());
    expect(known.find(({ id }) => id === one)!.known).toEqual({ reason: "yes: #left" });
    // Neither the cache nor --since takes the files for a change.
    expect(report.summary.cached).toBe(report.summary.killed + report.summary.statuses.alive);
    expect((await changeling(folder, ["--since", "main"])).stdout).toContain("No subject has changed since main.");
  });

  it("keeps its files through `baseline`, until a test kills the finding", async () => {
    const folder = book(THICK);
    await changeling(folder, ["accept", gapOf("Book#thick?").id, gapOf("Book#[]").id, "--reason", "Later"]);
    expect(gapsIn(lastRun(folder))).not.toContain("Book#[]");
    expect((await changeling(folder, ["baseline", "-j1"])).exitCode).toBe(0);
    expect(readdirSync(join(folder, FOLDER)).map((name) => read(folder, `${FOLDER}/${name}`))).toEqual([
      expect.stringMatching(/^version: 1\nexpression: Book#\[\]\n[^]*reason: Later\n$/),
    ]);
    expect(read(folder, ".changeling-baseline.yml")).not.toContain("Book#[]");
  });
});
