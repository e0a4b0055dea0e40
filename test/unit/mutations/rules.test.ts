import { expect, it } from "vitest";
import { drafted, fateOf } from "./drafted.js";

/** Code with a change that is a real fault, and similar code in which the same change does nothing. */
it.each([
  ["begin; a + 0; true; rescue; false; end", "a + 0", "a", "begin; a + 0; true; end"],
  ["Shop::Invoice\nb", "Shop::Invoice", "", "@invoice\nb"],
  ["a.partition.each_with_index { |_, i| i < 3 }", "i < 3", "i <= 3", "i = 0\ni < 3\nb"],
  ["count { 5 }", "5", "6", "a.count { 5 }"],
  ["a.join(b).to_s", ".to_s", "", "a.inspect.to_s"],
  ["a.count <= 0", "<=", "==", "a.size <= 0"],
  ["x = nil\na.each { x ||= 1; b << x }", "x = nil", "", "x = nil\nx = 1 if a\n[x]"],
])("in `%s`, `%s` to `%s` is made, but not in `%s`", (live, from, to, inert) => {
  expect(fateOf(live, live.replace(from, to))).toBe("edition 2");
  expect(fateOf(inert, inert.replace(from.startsWith("Shop") ? "@invoice" : from, to))).toBe("not made");
});

it.each([
  ["a.update(b)\na", "a.update(b)", "def example(a, b)"],
  ["check\nreturn save(a)", "check", "def name=(a)"],
  ["reset\n@error = nil", "reset", "def initialize"],
])("`%s` to `%s` is made in `%s`", (body, changed, head) => expect(fateOf(body, changed, { head })).toBe("edition 2"));

/** A change, code in which it is equivalent, and code in which a test could kill it. */
it.each([
  ["stop = ", "", "[stop = true]", "[stop = true, binding]"],
  [".to_a", "", "a.to_s.split.to_a", "a.split.to_a"],
  [".to_sym", "", 'public_send("#{a}=".to_sym, b)', 'fetch("#{a}=".to_sym, b)'],
  ["a && ", "", "b if a && a.is_a?(Hash)", "b if a && a.is_a?(Object)"],
  ["a && ", "", "b if a && a == :on", "a && a == :on"],
  [" unless a.empty?", "", "a.each { run } unless a.empty?\nb", "a.each { run } unless a.empty?"],
  ["first", "last", "a.first if a.size == 1", "if a.size == 1 then a << b; a.first end"],
  [".fetch(:x)", "[:x]", "a.fetch(:x) if a.key?(:x)", "a.fetch(:x) if a.key?(:y)"],
  ["gsub", "sub", 'a.gsub(/x+\\z/, "y")', 'a.gsub(/x*\\z/, "y")'],
  ["d+", "d", "b if a =~ /x\\d+/", "$& if a =~ /x\\d+/"],
  ["d+", "d", "b if /\\d+x/ =~ a", "/\\d+x/ =~ a"],
  ["d+", "d", "case a when /x\\d+/ then b end", "case a when /x\\d+$/ then b end"],
  ["defined?(@a) && ", "", "b if defined?(@a) && @a", "b if defined?(@a) && @a.nil?"],
  ["a && ", "", "b if a && a.respond_to?(:call)", "b if a && a.respond_to?(:to_a)"],
  ["index", "rindex", 'b if a.index("=")', 'a.index("=")'],
  ["index", "rindex", 'a.index("=").nil?', "$~ if a.index(/=./)"],
  [".dup", "", "a.dup.sort", "a.dup.sort!"],
  ["first", "last", 'a.unpack("B*").first', 'a.unpack("C*").first'],
  ["@x, @y", "@y, @x", "@x, @y = [], []", "@x, @y = [], {}"],
])("`%s` to `%s` is equivalent in `%s`, but not in `%s`", (from, to, inert, live) => {
  expect([inert, live].map((body) => fateOf(body, body.replace(from, to)))).toEqual(["equivalent", "edition 1"]);
});

it("needs no nil for new instance variables", () => {
  const fate = (first) => fateOf(`${first}\n@from = @to = nil`, first, { head: "def initialize(a)" });
  expect(["@a = a", "super"].map(fate)).toEqual(["equivalent", "edition 1"]);
});

it("makes the changes of a later edition last, so that they take no text or name from the others", () => {
  const editions = drafted("count { 5 }\nrun(5)").map(({ edition }) => edition);
  expect(new Set(editions)).toEqual(new Set([1, 2]));
  expect(editions).toEqual(editions.toSorted());
});
