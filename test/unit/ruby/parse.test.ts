import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { attachComments } from "../../../src/ruby/comments.js";
import { formatDiagnostics } from "../../../src/ruby/diagnostics.js";
import { treeJson } from "../../../src/ruby/json.js";
import { parse, parseCode } from "../../../src/ruby/parse.js";
import { sexp } from "../../../src/ruby/sexp.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { descendants } from "../../../src/ruby/tree.js";
import { CONSTRUCTS } from "./constructs.js";

const tree = (code, options?) => sexp(parseCode(code, options)).replace(/\n */g, " ");
const errors = (code, options?) => formatDiagnostics(parse(sourceOf(code), options));

describe("syntax newer than Ruby 3.1", () => {
  it.each([
    ["3.2", "def f(*) = g(*)", "(def :f (args (restarg)) (send nil :g (forwarded-restarg)))"],
    ["3.2", "def f(**) = g(**)", "(def :f (args (kwrestarg)) (send nil :g (kwargs (forwarded-kwrestarg))))"],
    ["3.3", "f { it }", "(block (send nil :f) (args) (send nil :it))"],
    ["3.4", "f { it }", "(itblock (send nil :f) :it (lvar :it))"],
    ["3.4.1", "-> { it + 1 }", "(itblock (lambda) :it (send (lvar :it) :+ (int 1)))"],
    ["3.4", "f { it { 1 } }", "(block (send nil :f) (args) (block (send nil :it) (args) (int 1)))"],
    ["3.4", "f { it = 1; it }", "(block (send nil :f) (args) (begin (lvasgn :it (int 1)) (lvar :it)))"],
    ["3.4", "f(**nil)", "(send nil :f (kwargs (kwsplat (nil))))"],
    ["4.0", "1\n  && 2\n  or 3", "(or (and (int 1) (int 2)) (int 3))"],
    ["4.0", "f def g = h 1", "(send nil :f (def :g (args) (send nil :h (int 1))))"],
    ["4.1", "def f(&nil) end", "(def :f (args (blocknilarg)) nil)"],
  ])("%s: %j", (rubyVersion, code, expected) => {
    expect(tree(code, { rubyVersion })).toBe(expected);
  });

  it("is an error in a Ruby that lacks it", () => {
    expect(errors("1\n  && 2", { rubyVersion: "3.4.2" })).toContain("(eval):2:3: error:");
  });

  it("refuses what a newer Ruby dropped", () => {
    expect(errors("a[b: 1] = 2", { rubyVersion: "3.1.2" })).toBe("");
    expect(errors("a[b: 1] = 2", { rubyVersion: "3.4" })).toContain("keyword");
  });

  it("reads a version that it does not know as the nearest one", () => {
    expect(tree("f { it }", { rubyVersion: "10.0.0" })).toContain("itblock");
    expect(tree("f { it }", { rubyVersion: "3.1.2" })).not.toContain("itblock");
  });
});

describe("where the parser gem and Ruby disagree, the tree follows Ruby", () => {
  it.each([
    ["<<'A'\n\\\\n\nA", '(str "\\\\\\\\n\\n")'],
    ['"#$&"', "(dstr (back-ref :$&))"],
    ["def ~@; end", "(def :~ (args) nil)"],
    ["- 2.abs", "(send (send (int 2) :abs) :-@)"],
    ["_, ((a, b)) = 1", "(masgn (mlhs (lvasgn :_) (mlhs (mlhs (lvasgn :a) (lvasgn :b)))) (int 1))"],
    ["<<A\n#{<<B} c\nb\nB\nd\nA", '(dstr (begin (str "b\\n")) (str " c\\n") (str "d\\n"))'],
  ])("%j", (code, expected) => {
    expect(tree(code)).toBe(expected);
  });
});

describe("parse", () => {
  it("has no root without code", () => {
    expect(parseCode("# nothing\n")).toBeNull();
  });

  it("knows the locals that it is given", () => {
    expect(tree("[a, größe, b]", { locals: ["größe", "a"] })).toBe("(array (lvar :a) (lvar :größe) (send nil :b))");
  });

  it("takes a stray `break` in a piece of code, but not in a file", () => {
    expect(tree("break")).toBe("(break)");
    expect(parse(sourceOf("break", "a.rb")).diagnostics).toHaveLength(1);
  });

  it("gives absent ranges as null, and a heredoc's marker as its expression", () => {
    const { source, root } = parse(sourceOf("<<~A\n  one\n  A\n"));
    expect(source.text(root.loc.expression)).toBe("<<~A");
    expect(root.loc.heredoc_body).toMatchObject({ line: 2, column: 0, lastLine: 3, lastColumn: 0 });
    expect(source.text(root.loc.heredoc_end)).toBe("  A");
    expect([root.loc.begin, root.loc.else]).toEqual([null, null]);
  });

  it("attaches comments to nodes", () => {
    const file = parse(sourceOf("# frozen_string_literal: true\n# above\ndef a\n  1 # beside\n  # inside\nend\n"));
    const attached = [...attachComments(file)].map(([node, comments]) => [node.type, comments.map(({ text }) => text)]);
    expect(attached).toEqual([
      ["def", ["# above", "# inside"]],
      ["int", ["# beside"]],
    ]);
  });

  it("recovers what it can of broken code", () => {
    const { root, diagnostics } = parse(sourceOf("def a = 1\ndef b(\n"));
    expect(diagnostics).not.toEqual([]);
    expect([...descendants(root)].filter(({ type }) => type === "def").map(({ name }) => name)).toEqual(["a", "b"]);
  });

  it("gives a whole tree for any damaged code", () => {
    const damaged = fc
      .tuple(fc.constantFrom(...CONSTRUCTS), fc.nat(), fc.nat(20))
      .map(([code, at, length]) => code.slice(0, at % code.length) + code.slice((at % code.length) + length));
    const property = fc.property(damaged, (code) => {
      const file = parse(sourceOf(code));
      expect(JSON.stringify(treeJson(file), (_, value) => (value === undefined ? "MISSING" : value))).not.toContain(
        "MISSING",
      );
      expect(formatDiagnostics(file) === "").toBe(file.diagnostics.length === 0);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});

describe("diagnostics", () => {
  it.each(["foo++", "foo++\n", "foo++\r\n"])("give an empty range its caret: %j", (code) => {
    expect(errors(code)).toMatch(/\(eval\):1:6: error: .*\nfoo\+\+\n {5}\^(\n|$)/);
  });

  it("underline each error", () => {
    expect(errors("def a(one, one) end\ndef b(two, two) end").split("\n")).toEqual([
      "(eval):1:12: error: duplicated argument name",
      "def a(one, one) end",
      "           ^~~",
      "(eval):2:12: error: duplicated argument name",
      "def b(two, two) end",
      "           ^~~",
    ]);
  });

  it("line the caret up after tabs and wide characters", () => {
    expect(errors("\tdef 本é(ab, ab) end").split("\n")).toEqual([
      "(eval):1:13: error: duplicated argument name",
      "\tdef 本é(ab, ab) end",
      `\t${" ".repeat(12)}^~`,
    ]);
  });

  it("keep control characters from the terminal", () => {
    expect(errors("'\x1b[2J' )")).toContain("'\ufffd[2J' )");
  });

  it("cut a long line around the error", () => {
    const [, line, caret] = errors(`${"a; ".repeat(500)})${"; a".repeat(500)}`).split("\n");
    expect(line).toMatch(/^….{158}…$/);
    expect(line[caret.indexOf("^")]).toBe(")");
  });

  it("count the errors past a hundred", () => {
    expect(errors("def a(b, b) end\n".repeat(130)).split("\n").at(-1)).toBe("(eval): and 30 more");
  });
});
