import { describe, expect, it } from "vitest";
import { attachComments } from "../../../src/ruby/comments.js";
import { treeJson } from "../../../src/ruby/json.js";
import { LIMITS } from "../../../src/ruby/limits.js";
import { parse, parseCode, parseFile } from "../../../src/ruby/parse.js";
import { query } from "../../../src/ruby/query.js";
import { sexp } from "../../../src/ruby/sexp.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { sameTree } from "../../../src/ruby/tree.js";
import { unparse } from "../../../src/ruby/unparse/unparse.js";
import { project } from "../../support/command.js";

const NESTS = {
  brackets: (levels) => `${"[".repeat(levels)}${"]".repeat(levels)}`,
  keywords: (levels) => `${"f(a: ".repeat(levels)}1${")".repeat(levels)}`,
  blocks: (levels) => `${"f {".repeat(levels)}${"}".repeat(levels)}`,
};

/** Each makes a tree of so many levels. */
const CHAINS = {
  calls: (levels) => `1${".a".repeat(levels - 1)}`,
  blocks: (levels) => `1.a${".a {}".repeat(Math.ceil(levels / 2) - 1)}`,
  operators: (levels) => `1${" && 2".repeat(levels - 1)}`,
  elsif: (levels) => `if 1\n${"elsif 2\n".repeat(levels - 2)}end`,
};

describe("limits", () => {
  it.each(Object.entries(NESTS))("refuse %s nested too deeply, and parse on afterwards", (_, nest) => {
    for (const levels of [120, 100_000]) expect(() => parseCode(nest(levels))).toThrow("about 100 levels");
    expect(parseCode(nest(80))).not.toBeNull();
  });

  it.each(Object.entries(CHAINS))("refuse a chain of %s past the depth", (_, chain) => {
    for (const levels of [LIMITS.depth + 1, 5000]) expect(() => parseCode(chain(levels))).toThrow("1000 levels");
  });

  it.each(Object.entries(CHAINS))("leave a chain of %s that every walk survives", (_, chain) => {
    const file = parse(sourceOf(`${chain(LIMITS.depth)} # last`));
    expect(file.diagnostics).toEqual([]);
    expect(sexp(file.root)).toContain(`\n${"  ".repeat(LIMITS.depth - 1)}(int`);
    expect(JSON.stringify(treeJson(file))).toContain("# last");
    expect(attachComments(file).size).toBe(1);
    expect(query("//int[@value=1]", file.root)).toHaveLength(1);
    expect(sameTree(file.root, parseCode(chain(LIMITS.depth)))).toBe(true);
    expect(sameTree(file.root, parseCode(unparse(file.root)))).toBe(true);
  });

  it("refuse a file past the size", () => {
    const root = project({ "full.rb": "#".repeat(LIMITS.size), "over.rb": "#".repeat(LIMITS.size + 5) });
    expect(parseFile(root, "full.rb").diagnostics).toEqual([]);
    expect(parseFile(root, "over.rb").diagnostics[0].message).toContain("limit of 10 MB");
  });
});
