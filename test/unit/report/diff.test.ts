import { expect, it } from "vitest";
import { diffLines, diffOf } from "../../../src/report/diff.js";
import { storedSource } from "../../../src/report/sources.js";
import { sourceOf } from "../../../src/ruby/source.js";

/** The diff of putting `text` in the place of `old`, in a subject that is the whole of `code`. */
function diff(code, old, text) {
  const start = Buffer.from(code).indexOf(old);
  const subject = { file: "a.rb", line: 1, lastLine: code.trimEnd().split("\n").length };
  const mutation = { edits: [{ start, end: start + Buffer.byteLength(old), text }] };
  return diffLines(diffOf({ sources: { "a.rb": storedSource(sourceOf(code)) } }, { subject, mutation }));
}

it("cuts a very long line around its change, between characters", () => {
  const [header, removed, added] = diff(`A = [${"éé, ".repeat(200)}true${", éé".repeat(200)}]\n`, "true", "nil");
  expect(header).toBe("@@ -1,1 +1,1 @@");
  expect(removed).toMatch(/^-…[é, ]{50,100}true[é, ]{50,100}…$/);
  expect(added).toBe(`+${removed.slice(1).replace("true", "nil")}`);
});

it("leaves out the middle of a very long removal, and still counts it", () => {
  const body = Array.from({ length: 500 }, (_, index) => `  call(${index})`);
  const removed = body.map((line) => `-${line}`);
  expect(diff(`def a\n${body.join("\n")}\nend\n`, body.join("\n"), `  nil${"\n".repeat(499)}`)).toEqual([
    "@@ -1,502 +1,3 @@",
    " def a",
    ...removed.slice(0, 10),
    "-… 480 more lines",
    ...removed.slice(-10),
    "+  nil",
    " end",
  ]);
});
