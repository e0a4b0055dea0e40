import { describe, expect, it } from "vitest";
import { parse } from "../../../src/ruby/parse.js";
import { query } from "../../../src/ruby/query.js";
import { sourceOf } from "../../../src/ruby/source.js";

const { source, root } = parse(
  sourceOf(`def a(list)
  list.each { |x| return x if defined?(x) }
  total += list.size * 20
  puts "op-asgn", /x/mi
  return 3
end`),
);
const found = (xpath) => query(xpath, root).map((node) => source.text(node.loc.expression).split("\n")[0]);

describe("query", () => {
  it.each([
    ["//block//return", ["return x"]],
    ["/def", ["def a(list)"]],
    ['//send[@method="puts"]/*[1]', ['"op-asgn"']],
    ['//send[lvar[@role="receiver"]]', ["list.each", "list.size"]],
    ["//int[@value > 5]", ["20"]],
    ['//regopt[@flags="im"]/..', ["/x/mi"]],
    ["//return[not(ancestor::block)]/preceding-sibling::*[1]", ['puts "op-asgn", /x/mi']],
    ["//*[@line = 5]", ["return 3", "3"]],
    ["//def[@last_line - @line = 5]/@*", ["def a(list)"]],
    ['//send[matches(@method, "^si")] | //arg', ["list", "x", "list.size"]],
    ["//op_asgn | //op-asgn", ["total += list.size * 20"]],
    ["//defined | //defined?", ["defined?(x)"]],
    ['//str[@value="op-asgn"]', ['"op-asgn"']],
    ["//while", []],
  ])("%s", (xpath, expected) => {
    expect(found(xpath)).toEqual(expected);
  });

  it.each([
    ["//send[", "cannot be read from character"],
    ["//send[nope()]", "nope"],
    ["count(//send)", "yields a value, not nodes"],
    [" ", "is empty"],
  ])("explains %j", (xpath, message) => {
    expect(() => found(xpath)).toThrow(message);
  });
});
