import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sameMeaning } from "../../../src/ruby/meaning.js";
import { parse, parseCode } from "../../../src/ruby/parse.js";
import { query } from "../../../src/ruby/query.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { unparse } from "../../../src/ruby/unparse/unparse.js";
import { outcome, replaced } from "./changing.js";
import { programs } from "./programs.js";

/** Puts the tree of `code` in the place of `self`, or with null removes it. */
function graft(content, code) {
  const file = parse(sourceOf(content));
  return outcome(file, replaced(file.root, query("//self", file.root)[0], code && parseCode(code)));
}

describe("the edits between two trees", () => {
  it.each([
    ["self  *  0x10 # c", "a + b", "(a + b)  *  0x10 # c"],
    ["self + 1", "a * b", "a * b + 1"],
    ["self ** 2", "(-1)", "(-1) ** 2"],
    ["self || 1", "defined?(a)", "defined?(a) || 1"],
    ["f(self)", "a.b?", "f(a.b?)"],
    ["self.to_s", "a?", "a?.to_s"],
    ["self==1", "a?", "a? ==1"],
    ["f self", "{}", "f({})"],
    ["f -self", "1", "f (- 1)"],
    ["not self", "{}", "not({})"],
    ["self", "a in ^(1 + 2)", "a in ^(1 + 2)"],
    ["case self when 1 then 2 end", "a in b", "case (a in b) when 1 then 2 end"],
    ["self", "if (a = f) then g(a) end", "if a = f; g(a); end"],
    ["a\nself # b\nc\n", null, "a\n# b\nc\n"],
    ["f(<<~A)\n  a #{self}\nA\n", "1", "f(<<~A)\n  a #{1}\nA\n"],
    ["\ufeff'é😀'; self\r\n__END__\r\nself", "1", "\ufeff'é😀'; 1\r\n__END__\r\nself"],
  ])("%j with %j", (content, code, text) => {
    expect(graft(content, code)).toMatchObject({ text, errors: [], meant: true, sameLines: true });
  });

  it("leave no empty lines in a heredoc where one inside it has gone", () => {
    const file = parse(sourceOf("<<A\n#{<<B}\nb\nB\na\nA\nc\n"));
    const after = replaced(file.root, query("//begin/str", file.root)[0], parseCode("1"));
    expect(outcome(file, after)).toMatchObject({ text: "<<A\n#{1}\na\nA\n\n\nc\n", meant: true });
  });

  it.each([
    ["[", "1, [self,\n2], # c\n", "]", "//self", "a and b", "1, [a && b,\n2], # c\n"],
    ["[", "f(\n self\n),\n", "]", "//send", "1", "1,\n\n\n"],
    ["[", "self, # c\r\n", "]", "//self", null, "# c\r\n"],
    ["x = f({", "a: self,\n", "}.freeze)", "//pair", null, "\n"],
    ["%w[", "é\n", "]", "//str", null, "\n"],
    ["def a\n", "self # c\n", "end", "//self", null, "# c\n"],
    ["def a\n", "f(<<A, self)\n#{b}\nA\n", "end", "//send[self]", "1", "1\n\n\n"],
    ["case a\n", "when 1 then self\n", "end", "//when", null, "\n"],
    ["f(\n", "self,\n", "&b)", "//self", "a and b", "a && b,\n"],
  ])("change only one row of a long %s%j…%s", (open, row, close, path, code, changed) => {
    const file = parse(sourceOf(open + row.repeat(40) + close));
    const changing = (at) => outcome(file, replaced(file.root, query(path, file.root)[at], code && parseCode(code)));
    expect(changing(20).text).toBe(open + row.repeat(20) + changed + row.repeat(19) + close);
    for (const at of [0, 1, 2, 3, 20, 36, 37, 38, 39])
      expect(changing(at)).toMatchObject({ errors: [], meant: true, sameLines: true });
  });

  it("write every word of a long %w[] again when one stops being a word", () => {
    const file = parse(sourceOf(`%w[${"a ".repeat(40)}]`));
    const after = replaced(file.root, query("//str", file.root)[20], parseCode("nil"));
    expect(outcome(file, after).text).toBe(`[${'"a", '.repeat(20)}nil${', "a"'.repeat(19)}]`);
  });

  it("are in the file's encoding", () => {
    const file = (code) => Buffer.from(`# encoding: iso-8859-1\n["é", ${code}]`, "latin1");
    expect(graft(file("self"), '"ü"').bytes).toEqual(file('"ü"'));
  });

  it("give any expression in the place of another its meaning, as the unparser does", () => {
    // Left out is what cannot stand everywhere: a jump, a statement, a range or regexp, which a condition changes.
    const movable = programs(1).filter((code) => !/return|next|break|=> C|alias|undef|\.\.|\/|\bit\b/.test(code));
    const hosts = programs(2).filter((code) => !/def |class |\| nil|\bit\b/.test(code));
    const property = fc.property(hosts, movable, fc.nat(), (code, other, at) => {
      const [file, donor] = [parse(sourceOf(code)), parse(sourceOf(other))];
      const places = query("//self | //nil | //true | //float | //rational | //complex", file.root);
      fc.pre(file.diagnostics.length + donor.diagnostics.length === 0 && places.length > 0);
      const after = replaced(file.root, places[at % places.length], donor.root.statements[1]);
      expect(outcome(file, after)).toMatchObject({ errors: [], meant: true, sameLines: true });
      expect(sameMeaning(parseCode(unparse(after)), after)).toBe(true);
    });
    fc.assert(property, { seed: 5, numRuns: 150 });
  });
});
