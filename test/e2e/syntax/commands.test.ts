import { describe, expect, it } from "vitest";
import { changeling, project } from "../../support/command.js";

const folder = project({
  "lib/a.rb": "\ufeffdef a\r\n  é = 1; puts é\r\n  each do\r\n    return\r\n  end\r\nend\r\n",
  "lib/broken.rb": "puts 2\ndef b(\n",
  "mes données/b c.rb": "puts '\x1b[2J'",
  "latin.rb": Buffer.from("# encoding: iso-8859-1\n'é'", "latin1"),
  "binary.rb": "# encoding: binary\n'é'",
  "wide.rb": Buffer.from("\ufeffputs 1", "utf16le"),
});

describe("changeling parse", () => {
  it("prints the s-expression, and nothing else", async () => {
    const result = await changeling(folder, ["parse", "-e", "-1", "-e", "a ||= __FILE__"]);
    const stdout = "(begin\n  (int -1)\n  (or-asgn\n    (lvasgn :a)\n    (--FILE--)))";
    expect(result).toMatchObject({ exitCode: 0, stdout, stderr: "" });
  });

  it("draws ranges", async () => {
    const { stdout } = await changeling(folder, ["parse", "--locations", "-e", "if @a\nend"]);
    expect(stdout.split("\n")).toEqual([
      "(if (ivar …) nil nil)",
      "if @a",
      "~~~~~... expression",
      "~~ keyword",
      "end",
      "~~~ end",
      "",
      "(ivar :@a)",
      "if @a",
      "   ~~ expression",
      "   ~~ name",
    ]);
  });

  it("prints JSON", async () => {
    const { stdout } = await changeling(folder, ["parse", "--json", "-e", "[1, 9007199254740993] # c"]);
    expect(JSON.parse(stdout)).toMatchObject({
      version: 1,
      root: {
        type: "array",
        elements: [
          { value: 1, loc: { expression: { start: 1, end: 2, line: 1, column: 1 } } },
          { value: "9007199254740993" },
        ],
      },
      comments: [{ text: "# c" }],
    });
  });

  it("reads as the Ruby that is named", async () => {
    const { stdout } = await changeling(folder, ["parse", "--ruby-version", "3.3", "-e", "a { it }"]);
    expect(stdout).toContain("(send nil :it)");
  });

  it.each([
    [["lib/broken.rb"], "lib/broken.rb:2:7: error: "],
    [["wide.rb"], "UTF-16LE"],
    [["missing.rb"], "Cannot read missing.rb"],
    [[], "Give a file, or -e CODE"],
    [["lib/a.rb", "-e", "1"], "not both"],
    [["--ruby-version", "new", "-e", "1"], "such as 3.3"],
  ])("exits with 2 on %j", async (args, message) => {
    const result = await changeling(folder, ["parse", ...args]);
    expect(result).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});

describe("changeling unparse", () => {
  it("prints code made from the tree alone", async () => {
    const result = await changeling(folder, ["unparse", "-e", "puts %q(a), 0x10 unless b # c"]);
    expect(result).toMatchObject({ exitCode: 0, stdout: 'unless b\n  puts("a", 16)\nend', stderr: "" });
  });

  it.each([
    ["latin.rb", '"é"'],
    ["binary.rb", '# encoding: ASCII-8BIT\n"\\xC3\\xA9"'],
  ])("writes UTF-8 unless that would change the tree: %s", async (file, stdout) => {
    expect(await changeling(folder, ["unparse", file])).toMatchObject({ exitCode: 0, stdout });
  });

  it("refuses broken code", async () => {
    const result = await changeling(folder, ["unparse", "-e", "foo++"]);
    expect(result).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining("(eval):1:6: error: ") });
  });
});

describe("changeling search", () => {
  it("looks in lib/, and goes on with what is left of a broken file", async () => {
    const result = await changeling(folder, ["search", '//send[@method="puts"]']);
    expect(result).toMatchObject({ exitCode: 0, stdout: "lib/a.rb:2:10: puts é\nlib/broken.rb:1:1: puts 2" });
    expect(result.stderr).toContain("lib/broken.rb:2:7: error: ");
  });

  it("prints one harmless line a match, from files, folders and globs", async () => {
    const { stdout } = await changeling(folder, ["search", "//block | //str", "lib/a.rb", "lib/a.*", "mes données"]);
    expect(stdout).toBe("lib/a.rb:3:3: each do …\nmes données/b c.rb:1:6: '\ufffd[2J'");
  });

  it("prints JSON", async () => {
    const { stdout } = await changeling(folder, ["search", "//block//return", "lib/a.rb", "--json"]);
    expect(JSON.parse(stdout)).toEqual([{ file: "lib/a.rb", line: 4, column: 5, type: "return", code: "return" }]);
  });

  it("says when nothing matches", async () => {
    const result = await changeling(folder, ["search", "//while", "lib/a.rb"]);
    expect(result).toMatchObject({ exitCode: 0, stdout: "", stderr: expect.stringContaining("Nothing matches") });
  });

  it.each([
    [["//send["], "Cannot evaluate the XPath //send["],
    [["//send", "nowhere"], "There is no file or folder nowhere"],
  ])("exits with 2 on %j", async (args, message) => {
    const result = await changeling(folder, ["search", ...args]);
    expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
  });
});
