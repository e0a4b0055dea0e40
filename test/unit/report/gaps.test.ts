import { describe, expect, it } from "vitest";
import { gapsOf } from "../../../src/report/gaps/gaps.js";
import { withMarks } from "../../../src/report/gaps/marks/marks.js";

/**
 * The gaps of one subject. A finding is `[operator, code, replacement, fields]`, and is alive unless its fields say
 * otherwise. In `code`, a `‹…›` marks the part that is replaced.
 */
function subjectOf(text, findings, fields = {}) {
  const mutations = findings.map(([operator, code, replacement, more], place) => {
    const [ahead, part = ahead] = code.split(/[‹›]/);
    const at = text.indexOf(code.replace(/[‹›]/g, ""));
    expect(at, code).toBeGreaterThanOrEqual(0);
    const start = at + (code.includes("‹") ? ahead.length : 0);
    const edits = [{ start, end: start + part.length, text: replacement }];
    const line = text.slice(0, start).split("\n").length;
    return { id: `evil:${place}`, operator, status: "alive", line, edits, ...more };
  });
  const file = `${fields.expression}.rb`;
  const subject = { expression: "Cart#total", kind: "method", file, score: 50, tests: [0], mutations, ...fields };
  return { subject, source: { text } };
}

function gapsIn(...all) {
  const sources = Object.fromEntries(all.map(({ subject, source }) => [subject.file, source]));
  const subjects = withMarks({ subjects: all.map(({ subject }) => subject), sources });
  return gapsOf({ subjects, sources, tests: [{ location: "cart_spec.rb:4" }] });
}

const method = (body, ...findings) => gapsIn(subjectOf(`def total(n = 1)\n${body}\nend\n`, findings));
const members = (gaps) => gaps.map(({ mutations }) => mutations.map((id) => Number(id.slice(5))).sort()).sort();
const UNCOVERED = { status: "uncovered" };

describe("grouping", () => {
  it("joins the findings of a statement, and leads with the boundary", () => {
    const gaps = method(
      "big = n > 2\nlog(big)",
      ["number/increment", "> ‹2›", "3"],
      ["comparison/boundary", ">", ">="],
      ["send/drop-argument", "(big)", ""],
    );
    expect(members(gaps)).toEqual([[0, 1], [2]]);
    expect(gaps[0]).toMatchObject({ id: "gap:1", kind: "boundary", line: 2, code: "big = n > 2" });
  });

  it("joins a branch that no test enters with its condition and the branches inside it", () => {
    const gaps = method(
      "if sale?\n  cut\n  warm if cold?\nelse\n  keep(n)\nend",
      ["if/false", "sale?", "false"],
      ["statement/remove", "cut", "", UNCOVERED],
      ["send/nil", "warm", "nil", UNCOVERED],
      ["variable/nil", "keep(‹n›)", "nil"],
    );
    expect(members(gaps)).toEqual([[0, 1, 2], [3]]);
    expect(gaps[0]).toMatchObject({ kind: "branch", line: 2 });
  });

  it("keeps two clauses that no test enters apart", () => {
    const gaps = method(
      "case n\nwhen 5 then five\nwhen 6 then six\nelse other\nend",
      ["send/nil", "five", "nil", UNCOVERED],
      ["case/drop-branch", "when 5 then five", ""],
      ["send/nil", "six", "nil", UNCOVERED],
      ["case/drop-else", "else other", "", UNCOVERED],
    );
    expect(members(gaps)).toEqual([[0, 1], [2], [3]]);
  });

  it("joins all that lies past a guard which always leaves, and the local that feeds the guard", () => {
    const gaps = method(
      "path = build\nreturn unless exist?(path)\nload_it\nuse_it",
      ["send/nil", "build", "nil"],
      ["if/false", "exist?(path)", "false"],
      ["statement/remove", "load_it", "", UNCOVERED],
      ["statement/remove", "use_it", "", UNCOVERED],
    );
    expect(members(gaps)).toEqual([[0, 1, 2, 3]]);
  });

  it("joins all inside code that can be removed", () => {
    const findings = [
      ["statement/remove", "first", ""],
      ["statement/remove", "second", ""],
    ];
    expect(members(method("first\nsecond", ...findings))).toEqual([[0], [1]]);
    expect(members(method("first\nsecond", ...findings, ["def/empty", "first\nsecond", ""]))).toEqual([[0, 1, 2]]);
  });

  it("joins the findings whose effect one test saw and let through", () => {
    const observation = { is: "unchecked", on: "result", test: 0, original: "3", mutated: "0" };
    const gaps = method(
      "a = 7\nb = 8\nc = 9",
      ["number/zero", "7", "0", { observation }],
      ["number/zero", "8", "0", { observation }],
      ["number/zero", "9", "0", { observation: { ...observation, on: "state", variable: "@c" } }],
    );
    expect(members(gaps)).toEqual([[0, 1], [2]]);
    expect(gaps[0].advice).toBe(
      "Assert that Cart#total returns `3` in a case like cart_spec.rb:4, which also passes with `0`.",
    );
  });

  it("makes one gap of an uncovered method", () => {
    const findings = ["a", "b"].map((name) => ["statement/remove", `\n‹${name}›`, "", UNCOVERED]);
    expect(gapsIn(subjectOf("def x\na if c\nb\nend", findings, { score: 0 }))).toMatchObject([
      { kind: "uncovered", mutations: ["evil:0", "evil:1"] },
    ]);
  });

  it("puts probable equivalents after the other findings of their statement, and known ones last", () => {
    const gaps = method(
      "n + 2",
      ["arithmetic/swap", "+", "-", { known: {} }],
      ["number/zero", "2", "0", { observation: { is: "probably-equivalent", reason: "So it is." } }],
      ["number/one", "2", "1"],
    );
    expect(gaps.map(({ id, kind, known }) => [id, kind, known])).toEqual([
      ["gap:2", "value", undefined],
      ["gap:1", "equivalent", undefined],
      ["gap:0", "value", true],
    ]);
  });

  it("finds the statement of a change in a heredoc, and survives a source that does not parse", () => {
    const findings = [
      ["variable/nil", "#{‹n›}", "nil"],
      ["send/nil", "show", "nil"],
    ];
    expect(members(method("show(<<~TEXT)\n  #{n}\nTEXT", ...findings))).toEqual([[0, 1]]);
    expect(members(gapsIn(subjectOf("def ) show #{n}", findings))).flat()).toEqual([0, 1]);
  });
});

describe("the sentence", () => {
  it("names a scope that no test calls", () => {
    const findings = [
      ["send/nil", "where(a: 1)", "nil", UNCOVERED],
      ["symbol/rename", ":drafts", ":x"],
    ];
    const [gap] = gapsIn(subjectOf("scope :drafts, -> { where(a: 1) }", findings, { kind: "macro" }));
    expect(gap.advice).toBe("Test a case in which the `scope` `:drafts` runs, and check the effect of `where(a: 1)`.");
  });

  it("asks what a branch of a template renders", () => {
    const findings = [
      ["if/false", "bad?", "false"],
      ["send/nil", "why", "nil", UNCOVERED],
    ];
    const fields = { kind: "template", expression: "a.erb", file: "a.erb" };
    const { subject, source } = subjectOf("<% if bad? %><p><%= why %><% note %></p><% end %>", findings, fields);
    expect(gapsIn({ subject, source })[0].advice).toBe(
      "Test a case in which `bad?` is true, and check what is rendered.",
    );
  });

  it("asks for the message if only that differs", () => {
    const observation = { is: "unchecked", on: "error", test: 0, original: 'Full: "of 1"', mutated: 'Full: "of "' };
    const [gap] = method("raise Full.new(n)", ["variable/nil", "new(‹n›)", "nil", { observation }]);
    expect(gap.advice).toBe("Check the message of the Full from Cart#total, as cart_spec.rb:4 passes with another.");
  });

  it.each([
    [
      "n > 2",
      ["comparison/boundary", ">", ">="],
      "Test with `n` just below, at and just above `2`, and check the outcome.",
    ],
    ["a && b", ["and/left", "a && b", "a"], "Test with `b` false while `a` is true, and check the outcome."],
    ["a || b", ["or/right", "a || b", "b"], "Test with `a` true while `b` is false, and check the outcome."],
    ["go if ok", ["if/true", "ok", "true"], "Test a case in which `ok` is nil or false and that changes the result."],
    ["save\nn", ["statement/remove", "save", ""], "Check the effect of `save`, as the tests pass without it."],
    [
      "save unless ok\nn",
      ["statement/remove", "save unless ok", ""],
      "Test a case in which `ok` is nil or false, and check the effect of `save`.",
    ],
    [
      "pay(n, fee: 3)",
      ["send/drop-keyword", ", fee: 3", ""],
      "Test a case that needs `fee: 3` in the call of `pay`, and check the outcome.",
    ],
    [
      "n * 4",
      ["number/zero", "4", "0"],
      "Test a case in which `n * 4` and `n * 0` lead to different results, and check the outcome.",
    ],
    [
      "raise Full.new(n) unless room?",
      ["send/nil", "Full.new(n)", "nil", UNCOVERED],
      "Test a case in which `room?` is false, and check that it raises `Full`.",
    ],
    [
      "read\nrescue IOError\nreturn :none",
      ["symbol/rename", ":none", ":x", UNCOVERED],
      "Test a case in which `read` raises `IOError`, and check that it returns `:none`.",
    ],
    [
      "case n\nwhen 5 then pay\nend",
      ["send/nil", "pay", "nil", UNCOVERED],
      "Test a case in which `n` matches `5`, and check the effect of `pay`.",
    ],
    [
      "on? && n.odd?",
      ["send/nil", "n.odd?", "nil", UNCOVERED],
      "Test a case in which `on?` is true, and check the result.",
    ],
    ["n", ["number/zero", "1", "0", UNCOVERED], "Test a call without the `n` argument, and check the outcome."],
    [
      "Coin.new(n, currency)",
      ["send/nil", "currency", "nil"],
      "Test with a value of `currency` that changes what `Coin.new` does, as the tests pass with nil in its place.",
    ],
    [
      "items.select { due? }",
      ["block/empty", "due?", ""],
      "Test a case that needs the block of `items.select`, as the tests pass with it empty.",
    ],
    ["pay(n, &done)", ["send/drop-block", ", &done", ""], "Test with a block, and check that `pay` gets it."],
    [
      "options[:fee] || 0",
      ["symbol/rename", "fee", "changeling"],
      "Test with `:fee` set in `options`, and check what that changes.",
    ],
    [
      "price * rate",
      ["arithmetic/swap", "*", "/"],
      "Test with a value of `rate` that changes the result of `price * rate`, and check that result.",
    ],
    [
      "items.each { pay }",
      ["send/nil", "pay", "nil", UNCOVERED],
      "Test a case in which `items` is not empty, and check the effect of `pay`.",
    ],
    [
      "/a+/i",
      ["regexp/drop-flag", "/‹i›", "", { observation: { is: "unchecked", on: "result", original: "/a+/i" } }],
      "Test a text that matches only with the flag, and check the outcome.",
    ],
  ])("for %j", (body, finding, advice) => {
    expect(method(body, finding).map((gap) => gap.advice)).toEqual([advice]);
  });
});

it("ranks by likely harm", () => {
  const one = (name, body, finding, fields) =>
    subjectOf(`def x\n${body}\nend`, [finding], { expression: `Cart#${name}`, ...fields });
  const gaps = gapsIn(
    subjectOf("LIMIT = 5", [["number/zero", "5", "0"]], { expression: "Cart::LIMIT", kind: "constant", score: 0 }),
    one("inspect", "n > 2", ["comparison/boundary", ">", ">="]),
    one("check", 'raise Full, "no room"', ["string/empty", '"no room"', '""']),
    one("key", "n.to_sym", ["send/receiver", "n.to_sym", "n"]),
    one("fee", "n * 4", ["number/zero", "4", "0"]),
    one("add", "save\nn", ["statement/remove", "save", ""]),
    one("big?", "n > 2", ["comparison/boundary", ">", ">="]),
  );
  expect(gaps.map(({ kind }) => kind).join(" ")).toBe("boundary call value detail wording debugging unused");
});

it.each([
  ["wording", 'puts ""\nn', ["statement/remove", 'puts ""', ""]],
  ["wording", '"Try again later"', ["string/empty", '"Try again later"', '""']],
  ["value", 'where("a > ? AND b")', ["string/empty", '"a > ? AND b"', '""']],
  ["debugging", "e.set_backtrace(caller)\nn", ["statement/remove", "e.set_backtrace(caller)", ""]],
  ["detail", "known?(n) || super", ["super/nil", "super", "nil", UNCOVERED]],
  ["detail", "old if RUBY_VERSION < 2", ["send/nil", "old", "nil", UNCOVERED]],
])("takes a gap for %s in %j", (kind, body, finding) => {
  expect(method(body, finding)).toMatchObject([{ kind }]);
});

/** Two gaps of one kind. The first has a signal that moves it up, or the second has one that moves it down. */
it.each([
  ["a lost argument", ["pay(fee)", ["send/nil", "fee", "nil"]], ["[fee]", ["send/nil", "fee", "nil"]]],
  ["an option", ["opts[:a]", ["symbol/rename", ":a", ":b"]], ["[:a]", ["symbol/rename", ":a", ":b"]]],
  ["a rule", ["a && due?", ["and/left", "a && due?", "a"]], ["a && b.nil?", ["and/left", "a && b.nil?", "a"]]],
  ["`super`", ["save\nn", ["statement/remove", "save", ""]], ["super\nn", ["statement/remove", "super", ""]]],
  ["a fallback", ["a || pay(0)", ["number/one", "0", "1", UNCOVERED]], ["a || 0", ["number/one", "0", "1", UNCOVERED]]],
  ["many tests", ["5", ["number/zero", "5", "0"]], ["5", ["number/zero", "5", "0", { tests: [0, 0, 0, 0] }]]],
])("ranks by %s", (_, ...both) => {
  const [high, low] = both.map(([body, finding], at) =>
    subjectOf(`def x\n${body}\nend`, [finding], { expression: `Cart#m${at}` }),
  );
  const gaps = gapsIn(low, high);
  expect(gaps.map(({ expression }) => expression)).toEqual(["Cart#m0", "Cart#m1"]);
  expect(gaps[0].kind).toBe(gaps[1].kind);
});

/** A finding, a file in which no test can kill it, and the change to that file after which one can. */
it.each([
  [
    ["statement/remove", "super()", ""],
    "class A; end\nclass B < A\ndef initialize\nsuper()\n@a = 1\nend\nend",
    ["A; end", "A; def initialize = run; end"],
  ],
  [
    ["statement/remove", "super()", ""],
    "module M; end\nclass B\ninclude M\ndef initialize\nsuper()\n@a = 1\nend\nend",
    ["include M", "include MonitorMixin"],
  ],
  [
    ["or/left", "a? || super", "a?"],
    "class Base; end\nclass B < Base\ndef respond_to_missing?(*) = a? || super\nend",
    ["< Base", "< Other::Base"],
  ],
  [["number/zero", "9", "0", UNCOVERED], "def pad(a, b = 9) = b\ndef c = pad(1, 2)", ["1, 2", "1"]],
  [["parameter/required", "b: 9", "b:"], "def pad(b: 9) = b\ndef c = pad(b: 2)", ["(b: 2)", "(**d)"]],
  [["def/empty", "false", ""], "def ok?\nfalse\nend\ndef c = (1 if ok?)", ["(1 if ok?)", "ok?"]],
  [["not/drop", "!!@a", "@a"], "def ok? = !!@a\ndef c = (1 if ok?)", ["1 if ok?", "[ok?]"]],
  [["send/link", ".compact", ""], "def c = [a, b].compact.join", ["join", 'join(",")']],
  [["array/fill", "[]", "[nil]"], "def c\nout = []\nout << a\nout.join\nend", ["out << a", "show(out << a)"]],
  [["if/true", "o.key?(:a)", "true"], "def initialize(o)\n@b = 1\n@a = o[:a] if o.key?(:a)\nend", ["@b = 1", "@a = 1"]],
  [["number/zero", "7", "0", UNCOVERED], "def a = 7\ndef b = 1\ndef a = 8", ["def b = 1", "alias b a"], { score: 0 }],
])("marks %j as probably equivalent in %j", (finding, text, [from, to], fields = {}) => {
  const isMarked = (it) =>
    gapsIn(subjectOf(it, [finding], { visibility: "private", ...fields }))[0].kind === "equivalent";
  expect([text, text.replace(from, to)].map(isMarked)).toEqual([true, false]);
});
