import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { prepare } from "../../../src/engine/prepare.js";
import { project, write } from "../../support/command.js";
import { committed } from "../../support/repository.js";

const BOOK = `require "set"
class Book
  include Comparable
  attr_reader :pages
  Registry.add(self)

  def add(page)
    logger.info("adding")
    pages
      .push(page)
    page.number = 1
    nil
  end

  private

  def title
    @title.upcase
    @title
  end
end
`;

const FILES = { "lib/book.rb": BOOK, "lib/all.rb": 'require_relative "book"\n', "spec/book_spec.rb": "" };

/** The reason of each listed line, by `file:line`. */
async function reasons(flags = {}, folder = project(FILES)) {
  const { unmutated } = await prepare(await loadConfig(flags, folder));
  return Object.fromEntries(
    unmutated.flatMap(({ file, lines, reason }) => lines.map((line) => [`${file.slice(4)}:${line}`, reason])),
  );
}

describe("the lines with no mutation", () => {
  it("each have a reason, also in a file with no subject and when the mutations come from the cache", async () => {
    const folder = project(FILES);
    const first = await reasons({}, folder);
    expect(first).toEqual({
      "all.rb:1": "loads another file",
      "book.rb:1": "loads another file",
      "book.rb:2": "declares a class or module",
      "book.rb:3": "mixes in a module",
      "book.rb:4": "declares attributes",
      "book.rb:5": "runs once, as the file loads",
      "book.rb:7": "starts a method",
      "book.rb:15": "sets visibility",
      "book.rb:17": "starts a method",
    });
    expect(await reasons({}, folder)).toEqual(first);
  });

  it("are the same with a BOM and CRLF", async () => {
    const folder = project({ ...FILES, "lib/book.rb": `\ufeff${BOOK.replaceAll("\n", "\r\n")}` });
    expect(await reasons({}, folder)).toEqual(await reasons());
  });

  it("are only those of the subjects that a name selects", async () => {
    expect(await reasons({ expressions: ["Book#title"] })).toEqual({ "book.rb:17": "starts a method" });
  });

  it("name the setting that left a line out", async () => {
    expect(await reasons({ ignoreSubjects: ["Book#title"] })).toMatchObject({
      "book.rb:18": "left out by --ignore-subject",
    });
    expect(await reasons({ skipOperators: ["statement", "variable"] })).toMatchObject({
      "book.rb:19": "left out by --skip-operator",
    });
    const long = `def sum(a)\n${"  a.add(1)\n".repeat(10)}end\n`;
    const core = await reasons({ operators: "core" }, project({ ...FILES, "lib/book.rb": long }));
    expect(Object.values(core)).toContain("not in the core set");
  });

  it("include the Ruby of a template that is left out, but not its text", async () => {
    const folder = project({ ...FILES, "lib/page.erb": "<h1>\n<%= title %>\n</h1>\n" });
    const listed = Object.entries(await reasons({ ignoreSubjects: ["lib/page.erb"] }, folder));
    expect(listed.filter(([place]) => place.startsWith("page"))).toEqual([
      ["page.erb:2", "left out by --ignore-subject"],
    ]);
  });

  it("are only those of the changed subjects under --since", async () => {
    const folder = write(committed(project(FILES)), { "lib/book.rb": BOOK.replace("upcase", "downcase") });
    expect(await reasons({ since: "main", lines: true }, folder)).toEqual({
      "book.rb:17": "starts a method",
      "book.rb:19": "not changed, under --lines",
    });
  });

  it("say why a line of a method has none", async () => {
    const code = `def a(b)
  b.start
  b.stop # changeling:disable -- it is slow
  b
  if b
    nil
  else
    b.size
  end
end
def c=(d)
  @c = d
  d
end
`;
    expect(await reasons({}, project({ ...FILES, "lib/book.rb": code }))).toMatchObject({
      "book.rb:3": "ignored: it is slow",
      "book.rb:4": "its value is not used",
      "book.rb:6": "a plain `nil`",
      "book.rb:13": "its value is not used",
    });
  });

  it("have no reason if they are in no subject and may run later", async () => {
    const code = "def a = 1\nEND {\n  cleanup\n}\n";
    expect(await reasons({}, project({ ...FILES, "lib/book.rb": code }))).toMatchObject({ "book.rb:3": null });
  });
});
