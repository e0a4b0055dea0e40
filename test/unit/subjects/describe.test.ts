import { describe, expect, it } from "vitest";
import { parseCode } from "../../../src/ruby/parse.js";
import { complexity } from "../../../src/subjects/complexity.js";
import { concerns } from "../../../src/subjects/concerns.js";
import { fingerprint, shape } from "../../../src/subjects/fingerprint.js";

const method = (body) => parseCode(`def a(x)\n${body}\nend`);

it.each([
  ["x.each { |y| y }", 1],
  ["x ? 1 : 2", 2],
  ["if x && y then 1 elsif z then 2 else 3 end", 4],
  ["case x when 1, 2 then 3 when 4 then 5 else 6 end", 3],
  ["case x; in 1 if y then 2; in 3 then 4; end", 4],
  ["x while y; x until y; for i in x do end", 4],
  ["@a ||= x&.b", 3],
  ["x\nrescue A\n1\nrescue B\n2\nensure\n3", 3],
])("the complexity of %j is %i", (body, expected) => {
  expect(complexity(method(body))).toBe(expected);
});

it.each([
  ["::File.read(x); FileUtils.rm_rf(x)", ["files"]],
  ["Net::HTTP.get(x)", ["network"]],
  ["`ls`", ["shell"]],
  ["Kernel.system(x)", ["shell"]],
  ["IO.popen(x)", ["shell"]],
  ["User.where(name: x)", ["database"]],
  ["ENV['A']; File.write(x, 1)", ["files", "environment"]],
  ["$count += 1", ["shared state"]],
  ["@@all << x", ["shared state"]],
  ["File.join(x, 'a'); x.system; $~; $1; x.is_a?(File); @a = 'ENV'", []],
])("the concerns of %j are %j", (body, expected) => {
  expect(concerns(method(body))).toEqual(expected);
});

describe("a fingerprint", () => {
  it("is blind to layout and comments", () => {
    const plain = fingerprint(parseCode("def a(x); x.each { |y| puts('b', y + 1) }; end"));
    expect(plain).toMatch(/^[0-9a-f]{16}$/);
    expect(fingerprint(parseCode('\r\ndef a x # why\r\n x.each do |y|\r\n puts "b", (y+1)\r\n end\r\nend'))).toBe(
      plain,
    );
  });

  it("differs for any other change", () => {
    const bodies = [
      "x + 1",
      "x + 2",
      "x - 1",
      "y + 1",
      "x + 1.0",
      "x + '1'",
      "[[x], 1]",
      "[[x, 1]]",
      "x..",
      "..x",
      '"\\xfe"',
      '"\\xff"',
    ];
    expect(new Set(bodies.map((body) => fingerprint(method(`(${body})`)))).size).toBe(bodies.length);
  });
});

describe("a shape", () => {
  it("is shared by twins", () => {
    const twin = shape(parseCode("def self.b(y) = y.weight(false) * 3"));
    expect(twin).toMatch(/^[0-9a-f]{16}$/);
    expect(shape(method("x.price(true) * 2"))).toBe(twin);
    expect(shape(method("x.price(true) + 2"))).not.toBe(twin);
    expect(shape(method("x.price * 2"))).not.toBe(twin);
  });

  it("is empty for a body of two nodes or fewer", () => {
    expect(["", "x", "x.size", "x + 1"].map((body) => shape(method(body)).length)).toEqual([0, 0, 0, 16]);
  });
});
