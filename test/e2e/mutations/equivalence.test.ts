import { describe, expect, it } from "vitest";
import { Compiler } from "../../../src/mutations/compiler.js";
import { mutate } from "./support.js";

describe("the compiler", () => {
  const PAIRS = [
    ["same", "a = 1\nb(a)", "a = 1\n\n\nb(a)"],
    ["same", "x { y }", "x do\n y\nend"],
    ["same", "if true then y else z end", "if true then y else z end # z"],
    ["different", "x(1)", "x(1.0)"],
    ["different", "x(0.0)", "x(-0.0)"],
    ["different", "x { y }", "x { z }"],
    ["different", "x(/a/)", "x(/a/i)"],
    ["different", "x(1..2)", "x(1...2)"],
    ["different", "x({ a: 1, b: 2 })", "x({ b: 2, a: 1 })"],
    ["different", "x({ a: 1 })", "x({ a: 1.0 })"],
    ["different", "def m(a: 1) = a", "def m(a: 2) = a"],
    ["different", "def m(a = nil) = a", "def m(a) = a"],
    ["different", "begin x; rescue A; end", "begin x; rescue B; end"],
    ["different", "x(__LINE__)", "\nx(__LINE__)"],
    ["invalid", "x(1)", "x(1"],
    ["invalid", "x(/a/)", "x(/(/)"],
    ["unknown", "x(", "x(1)"],
  ];

  it("tells how a change compiles", async () => {
    const compiler = new Compiler("ruby", ".");
    const trials = PAIRS.map(([, before, after]) => ({
      code: Buffer.from(before),
      changes: [{ start: 0, end: before.length, bytes: Buffer.from(after) }],
    }));
    const answers = await compiler.check(trials).finally(() => compiler.close());
    expect(PAIRS.map(([, ...pair], index) => [answers[index], ...pair])).toEqual(PAIRS);
  });

  it("says so when Ruby does not start", async () => {
    await expect(mutate("def m = 1", { ruby: "false" })).rejects.toThrow("false could not start to compile mutations");
  });
});

it("a mutation with the original's bytecode is equivalent", async () => {
  const { mutations } = await mutate("def m(a)\n  true ? a : a.size\nend");
  const settled = mutations.filter(({ settled }) => settled);
  expect(settled.map(({ text }) => text)).toContain("a");
  expect(settled.map(({ text }) => text)).not.toContain("false ? a : a.size");
  expect(settled[0].settled).toEqual({ status: "equivalent", reason: "it compiles to the same bytecode" });
});

it("no two mutations have one text, but two with one meaning stay", async () => {
  const code = "def add(page)\n  @pages << page\n  run(1, 1)\n  run(1, 1)\n  self\nend";
  const { mutations } = await mutate(code);
  expect(new Set([code, ...mutations.map((each) => each.code)]).size).toBe(mutations.length + 1);
  expect(mutations.filter(({ line }) => line === 2).map(({ text }) => text)).toEqual(
    expect.arrayContaining(["@pages", "self"]),
  );
});

/** A change, code in which the rules of the language make it a no-op, and code in which they do not. */
const NO_OPS = [
  ["jump/drop", "return a", "return a if b; nil"],
  ["jump/drop", "a.map { next b }", "a.map { break b }"],
  ["number/zero", "5; a", "run(5); a"],
  ["arithmetic/swap", "a + b; nil", "a + b"],
  ["number/zero", "x = 5; a", "x = 5; binding"],
  ["number/zero", "a.each { run; 5 }", "a.map { run; 5 }"],
  ["symbol/rename", "a.select { :x }", "a.map { :x }"],
  ["strict/equality", "a == :x", "a == b"],
  ["strict/class", "a.is_a?(Symbol)", "a.is_a?(String)"],
  ["send/receiver", '"#{a.to_s}"', "a.to_s"],
  ["send/receiver", ":x.freeze", "[].freeze"],
  ["range/drop-end", "a[b..-1]", "a[b..-2]"],
  ["send/drop-argument", 'a.join("")', 'a.join(" ")'],
  ["number/decrement", "a.split(b, -1)", "a.first(-1)"],
  ["send/weaker", "a.gsub(/\\Ax/, b)", "a.gsub(/\\Ax|y/, b)"],
  ["number/negate", "a.divmod(b)[1]", "a.digits(b)[1]"],
  ["number/negate", "a[/:(.*)/, 1]", "a[/(:)(.*)/, 1]"],
  ["number/negate", "a[/:(.*)/, 1]", "a[/:[(]/, 1]"],
  ["array/drop-element", "@x, @y = a ? b : [nil, nil]; b", "@x, *@y = a ? b : [nil, nil]; b"],
  ["array/drop-element", "@x, @y = nil, nil; b", "@x, @y = nil, nil"],
  ["send/weaker", "a.strip.empty?", "a.strip.size"],
  ["hash/nil", "->(x = {}) { b }", "->(x = {}) { x }"],
  ["comparison/equal", "a.size <= 0", "a.total <= 0"],
  ["send/bang", "a.keys.sort!", "a.items.sort!"],
  ["send/bang", "a.keys.sort!", "a.keys.uniq!"],
  ["if/true", "a if defined?(::Encoding)", "a if defined?(::Rails)"],
  ["if/promote", "a = a.to_sym unless a.is_a?(Symbol); a", "a = a.to_sym unless a.is_a?(String); a"],
  ["if/false", "Integer === a ? a : a.to_i", "Integer === a ? b : a.to_i"],
  ["variable/nil", "return a if a.nil?; run", "return a unless a.nil?; run"],
];

it.each(NO_OPS)("%s is not made in `%s`, but is in `%s`", async (operator, inert, live) => {
  const { mutations } = await mutate(`def inert(a, b)\n${inert}\nend\ndef live(a, b)\n${live}\nend`);
  const names = mutations.filter((each) => each.operator === operator).map(({ subject }) => subject.name);
  expect(new Set(names)).toEqual(new Set(["live"]));
});

it("an empty match is worth a mutation unless it is deleted", async () => {
  const changes = async (body) =>
    (await mutate(`def m(a)\n${body}\nend`)).mutations.filter(({ operator }) => operator === "regexp/quantifier")
      .length;
  expect(await changes('a.gsub(/0*$/, "")')).toBe(1);
  expect(await changes('a.gsub(/0*$/, "x")')).toBe(2);
  expect(await changes('a.gsub!(/0*$/, "")')).toBe(2);
  expect(await changes('a.gsub(/10*$/, "")')).toBe(2);
});

it("drops the words of a long list, and empties only those of a short one", async () => {
  const counts = async (length) => {
    const { mutations } = await mutate(`WORDS = %w[${Array.from({ length }, (_, index) => `w${index}`).join(" ")}]`);
    return ["array/drop-element", "string/empty"].map((name) => mutations.filter((it) => it.operator === name).length);
  };
  expect([await counts(39), await counts(40)]).toEqual([
    [39, 39],
    [40, 0],
  ]);
});
