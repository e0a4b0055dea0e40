import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromText, fromTree } from "../../../bench/corpus/round-trip.js";
import { sameMeaning } from "../../../src/ruby/meaning.js";
import { parse, parseCode } from "../../../src/ruby/parse.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { unparse } from "../../../src/ruby/unparse/unparse.js";
import { programs } from "./programs.js";

function expectRoundTrips(file) {
  for (const { result, same } of [fromTree(file), fromText(file)]) {
    const text = result.source.bytes.toString();
    expect({ text, errors: result.diagnostics, same }).toEqual({ text, errors: [], same: true });
  }
}

describe("the round trip", () => {
  it("holds for random programs", () => {
    const property = fc.property(programs(3), (code) => {
      const file = parse(sourceOf(code));
      fc.pre(file.diagnostics.length === 0);
      expectRoundTrips(file);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });

  it.each([
    "/a/.!; (1..2).!; (a && /b/).!",
    "not ~a",
    "-a = 1 and b",
    "a = 1, 2 rescue 3; a = *b rescue 3",
    "a rescue b, c = 1, 2",
    "(a if b..)",
    "return ..1",
    "a in %w[b\\ c d]; a in %I[b#{c}]",
    "case a; in b, then 1; end",
    "def f(return:, if:) = [{ return:, class: }, g(if:), h[self:]]",
    "begin; a; rescue b ? C : D, E; end",
    "f(<<A)\n#{g(%Q[\nb#{c}\n])}\nA\nd\n",
    // Newer than Ruby 3.1.
    "def f(*, **, &) = g(*, **, &)",
    "f { it }; -> { it + it() }; f { it = 1; it }; f { g { it } }",
    "f(**nil)",
    "a\n  && b\n  or c",
    "f def g = h 1",
    "def f(&nil) end",
  ])("holds for %j", (code) => {
    const file = parse(sourceOf(code), { rubyVersion: "4.1" });
    expect(file.diagnostics).toEqual([]);
    expectRoundTrips(file);
  });
});

describe("a built tree", () => {
  const sum = parseCode("1 + 2");
  const call = (receiver, method, ...args) => ({ type: "send", receiver, method, args });

  it.each([
    [call(sum, "*", sum), "(1 + 2) * (1 + 2)"],
    [call(sum, "abs"), "(1 + 2).abs"],
    [call(sum, "-@"), "-(1 + 2)"],
    [call(parseCode("-2"), "**", parseCode("2")), "(-2) ** 2"],
    [call(parseCode("a || b"), "c"), "(a || b).c"],
    [call(null, "f", parseCode("a if b")), "f((a if b))"],
    [{ type: "str", value: "#{a}\n\udcff" }, '"\\#{a}\\n\\xFF"'],
    [{ type: "sym", value: "a b" }, ':"a b"'],
  ])("keeps its meaning: %#", (tree, code) => {
    expect(sameMeaning(tree, parseCode(code))).toBe(true);
    expect(sameMeaning(parseCode(unparse(tree)), tree), unparse(tree)).toBe(true);
  });
});
