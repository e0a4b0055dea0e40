import { cpSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { parse } from "yaml";
import { conclude } from "../../../src/report/conclude.js";
import { jsonOf } from "../../../src/report/formats/json.js";
import { changeling, copyOf, judged, project, write } from "../../support/command.js";
import { enlarged } from "./enlarged.js";
import { AWKWARD_PATH, awkwardRun, MARKUP, program, read } from "./support.js";
import { terminal } from "./terminal.js";

let judgedBook, report;
beforeAll(async () => {
  judgedBook = copyOf("book");
  ({ report } = await judged(judgedBook, ["-j1", "Book#thick?", "Book#[]", "Bookshelf"]));
});

function book(files = {}) {
  const folder = project();
  cpSync(judgedBook, folder, { recursive: true });
  return write(folder, files);
}

describe.skipIf(!program("tmux"))("changeling browse", () => {
  it("goes from the subjects to a source to a diff and its tests at 80×24, and leaves the screen as it was", async () => {
    const window = await terminal(book(), ["browse"]);
    await window.shows(/▸ +0\.00% .* Bookshelf#capacity .*\n.* Book#thick\? .*\n.* Book#\[\] /, "? help  q quit");
    await window.press("Down", "Enter");
    await window.shows(/26 │ {3}@pages\.size > 2\n▸ +└ alive {2}→ @pages\.size > 0/);
    await window.press("j", "Enter");
    await window.shows("-  @pages.size > 2\n +  @pages.size > 1", "book_spec.rb:27 Book#thick? is false for an empty");
    await window.press("?");
    await window.shows(/^ r +Judge the subject again$/m);
    await window.press("q", "q");
    expect((await window.shows("EXIT 0")).trim()).toBe("BEFORE\nEXIT 0");
  });

  it("has two panes at 200×50, searches, filters and sorts, and follows the window's size", async () => {
    const window = await terminal(book(), ["browse"], { columns: 200, rows: 50 });
    await window.shows(/Complexity {2}Subject +│ +2 │ def capacity/);
    expect(await window.screen("-e")).toContain("\x1b[7m▸");
    await window.type("/THICK\r");
    await window.shows("search: THICK", "1 of 1 subject", "└ alive  → @pages.size >= 2");
    await window.press("Left", "f", "f");
    expect(await window.shows("showing alive", "of 2 subjects")).not.toContain("Bookshelf");
    await window.press("s", "s", "s");
    await window.shows("in source order", /▸.* Book#\[\]/);
    await window.resize(40, 10);
    await window.shows(/^ Changeling .*\n── in source order.*\n +Score {2}Alive {2}Subject\n▸.* Book#\[\]/);
  });

  it("has no colour under NO_COLOR, opens $EDITOR at the line, and adds to the baseline", async () => {
    const folder = book({ "editor.sh": 'echo "Editing $1 $(basename "$2")"; read line; echo "$line" > typed' });
    const window = await terminal(folder, ["browse"], { env: { NO_COLOR: "1", EDITOR: "sh editor.sh" } });
    await window.shows("1 of 3 subjects");
    await window.press("j", "Enter", "e");
    await window.shows("Editing +26 book.rb");
    await window.type("quietly\r");
    await window.shows("▸   └ alive");
    expect(read(folder, "typed")).toBe("quietly\n");

    await window.type("bthin: or not\r");
    await window.shows("Added 1 finding", "└ baseline  → @pages.size > 0");
    expect(await window.screen("-e")).not.toContain("\x1b[");
    expect(parse(read(folder, ".changeling-baseline.yml")).findings).toMatchObject([
      { expression: "Book#thick?", change: "@pages.size > 2 → @pages.size > 0", reason: "thin: or not" },
    ]);
  });

  it("explains a finding, and judges its subject again once there is a test for it", async () => {
    const folder = book();
    const window = await terminal(folder, ["browse"], { rows: 50 });
    await window.shows("1 of 3 subjects");
    await window.press("G", "Enter", "x");
    await window.shows("Every call gave the same result", "a key that is missing");
    write(folder, {
      "spec/a_spec.rb":
        'RSpec.describe(Book) { it("has no page 1") { expect { Book.new[1] }.to raise_error(KeyError) } }',
    });
    await window.press("q", "r");
    await window.shows("Judged again: 0 alive, where there were 1.", "Book#[]  100.00%");

    const saved = JSON.parse(read(folder, ".changeling/last-run.json"));
    const killers = ({ subjects, tests }, name) =>
      subjects.find((it) => it.expression === name).mutations.map((it) => tests[it.killedBy]?.description);
    expect(killers(saved, "Book#[]")).toContain("Book has no page 1");
    expect(killers(saved, "Book#thick?")).toEqual(killers(report, "Book#thick?"));
  });

  it("opens a file of 100,000 mutations away from its project, and says what it cannot do there", async () => {
    const large = conclude(enlarged(report, 100_000), 1);
    const folder = project({ "large.json": [...jsonOf(large, (subject) => subject)].join("") });
    const window = await terminal(folder, ["browse", "large.json"]);
    await window.shows(`1 of ${large.subjects.length} subjects`);
    await window.press("End");
    await window.shows(`${large.subjects.length} of ${large.subjects.length} subjects`);
    await window.type("/copy3000::book#\rr");
    await window.shows("lib/book.rb is not in this project");
    await window.press("q");
    await window.shows("1 of 2 subjects");
  });

  it("shows escape codes and invalid bytes as text", async () => {
    const window = await terminal((await awkwardRun([])).folder, ["browse"], { columns: 139 });
    await window.shows(/▸unjudged .* Sign#red/);
    await window.press("Enter", "Enter");
    await window.shows("The tests fail with no mutation", MARKUP);
    await window.press("Left", "Left", "G", "Enter");
    await window.shows(AWKWARD_PATH, `${MARKUP} \\x1b[2J \\xff`);
  });
});

it.each([
  ["no run", () => project({ "lib/a.rb": "" }), [], /No run is saved .* Run `changeling` first/],
  ["no terminal", book, [], /needs a terminal/],
  ["a missing file", book, ["gone.json"], /Cannot read gone.json: there is no such file/],
  ["a cut file", () => project({ "r.json": JSON.stringify(report).slice(0, 999) }), ["r.json"], /not valid JSON/],
  ["another tool's file", () => project({ "r.json": "[]" }), ["r.json"], /not a Changeling report/],
  ["a later version", () => project({ "r.json": '{"version":2}' }), ["r.json"], /Use a later Changeling/],
])("refuses %s", async (_, folder, args, message) => {
  const { exitCode, stderr } = await changeling(folder(), ["browse", ...args]);
  expect(stderr).toMatch(message);
  expect(exitCode).toBe(2);
});
