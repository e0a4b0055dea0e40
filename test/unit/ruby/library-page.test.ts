import { execa } from "execa";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "../../../src/ruby/parse.js";
import { query } from "../../../src/ruby/query.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { COMMAND, ROOT } from "../../support/command.js";

const page = readFileSync(join(ROOT, "docs/library.md"), "utf8");
const sessions = Array.from(page.matchAll(/^\$ changeling (.*) '(.*)'\n([^]*?)\n```/gm), (match) => match.slice(1));

it.each(sessions)("docs/library.md shows what `%s '%s'` prints", async (words, code, output) => {
  const { all } = await execa(process.execPath, [COMMAND, ...words.split(" "), code], { all: true, reject: false });
  expect(all).toBe(output);
});

it("each XPath of docs/library.md finds what it says", () => {
  const lines = ["each { return }", "puts 1", "Time.now", `def a${"\n".repeat(21)}end`];
  const decoys = "return; p(Time); def b; end";
  const { root, source } = parse(sourceOf([...lines, decoys].join("\n")));
  const found = Array.from(page.matchAll(/^\| `(\/\/.*?)` \|/gm), ([, xpath]) => query(xpath, root));
  const texts = found.map((nodes) => nodes.map((node) => source.text(node.loc.expression).split("\n")[0]));
  expect(texts).toEqual([["return"], ["puts 1"], ["Time.now"], ["def a"]]);
});
