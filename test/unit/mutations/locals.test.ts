import { expect, it } from "vitest";
import { SubjectLocals } from "../../../src/mutations/subject-locals.js";
import { parseCode } from "../../../src/ruby/parse.js";
import { query } from "../../../src/ruby/query.js";

// Each row gives a method's body, the node to change, the node to put there (or null to remove it), and the effect.
it.each([
  ["a = 1; a", "//lvasgn", null, "lost"],
  ["a = 1; a = 2; a", "//lvasgn", null, "none"],
  ["x = 1; x", "//lvasgn", null, "none"],
  ["a = 1; f { a = 2; a }", "//lvasgn", null, "moved"],
  ["a = 1; f { |a| a }", "//lvasgn", null, "none"],
  ["f { a = 1 }; g { a = 2; a }", "//lvasgn", null, "none"],
  ["f { a = 1; g { a } }; a = 2", "//lvasgn", null, "lost"],
  ["f { |b| a = b }", "//block", "//lvasgn", "lost"],
  ["f { a = 1 }; g { a = 2 }", "//block", "//lvasgn", "moved"],
  ["if x then a = 1 else a = 2 end; a", "//if", "(//lvasgn)[2]", "none"],
  ["if x then a = 1 else b = 2 end; a", "//if", "(//lvasgn)[2]", "lost"],
  ["/(?<a>.)(?<b>.)/ =~ x; a", "//match_with_lvasgn", null, "lost"],
])("in %s, changing %s to %s has the effect %s", (body, path, other, effect) => {
  const root = parseCode(`def m(x); ${body}; end`);
  const [[node], [replacement]] = [query(path, root), other ? query(other, root) : [null]];
  expect(new SubjectLocals(root).effectOf(node, replacement)).toBe(effect);
});
