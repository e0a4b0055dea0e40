import { expect, it } from "vitest";
import { mutate, mutateAll, subjectsIn } from "./support.js";

const isIgnored = ({ settled }) => settled?.status === "ignored";
const distinct = (mutations, key) => [...new Set(mutations.map((each) => each[key]))].sort();

/** The lines that have ignored mutations and those that have others, the method's own aside. */
async function lines(code) {
  const { mutations, notices } = await mutate(code);
  const inner = mutations.filter(({ operator }) => !operator.startsWith("def/"));
  return {
    ignored: distinct(inner.filter(isIgnored), "line"),
    open: distinct(
      inner.filter((each) => !isIgnored(each)),
      "line",
    ),
    notices,
  };
}

it.each([
  ["at the end of a line", "def m\n  one(1) # changeling:disable\n  two(2)\nend", [2], [3]],
  ["above a statement", "def m\n  # changeling:disable\n  if one\n    two(2)\n  end\n  three\nend", [3, 4], [6]],
  ["above a method", "# changeling:disable\ndef m\n  one\nend\ndef n\n  two\nend", [3], [6]],
  ["among other comments", "# changeling:disable\n# Adds.\ndef m\n  one\nend\ndef n\n  two\nend", [4], [7]],
  ["on the first line of a method", "def m # changeling:disable\n  one\nend\ndef n\n  two\nend", [2], [5]],
  ["above a private method", "class A\n# changeling:disable\nprivate def m\n  one\nend\ndef n = two\nend", [4], [6]],
  ["above a signature", "class A\n# changeling:disable\nsig { void }\ndef m\n  one\nend\ndef n = two\nend", [5], [7]],
  ["above a class", "# changeling:disable\nclass A\n  def m = one\nend\ndef n = two", [3], [5]],
  ["above a constant", "# changeling:disable\nA = [\n  1,\n]\nB = 2", [2, 3], [5]],
  ["at a heredoc's marker", "def m\n  one <<~A # changeling:disable\n    x#{y}\n  A\n  two\nend", [2, 3], [5]],
  ["after another tool's", "def m\n  one # rubocop:disable all # changeling:disable\n  two\nend", [2], [3]],
  ["with CRLF and a BOM", "\uFEFF# changeling:disable\r\ndef m\r\n  one\r\nend\r\ndef n = two\r\n", [3], [5]],
  ["spelled mutant:disable", "# mutant:disable for now\ndef m\n  one\nend\ndef n = two", [3], [5]],
  ["in a string, where it is no comment", 'def m\n  one "# changeling:disable"\nend', [], [2]],
])("a comment %s", async (_where, code, ignored, open) => {
  expect(await lines(code)).toEqual({ ignored, open, notices: [] });
});

it("takes names and families, and a reason", async () => {
  const { mutations } = await mutate("def m(a)\n  a - 5 # changeling:disable number, operand/left -- a guess\nend");
  const ignored = mutations.filter(isIgnored);
  const numbers = ["decrement", "increment", "negate", "one", "zero"].map((name) => `number/${name}`);
  expect(distinct(ignored, "operator")).toEqual([...numbers, "operand/left"]);
  expect(ignored[0].settled.reason).toBe("a guess");
});

it.each([
  ["on a line without mutations", "def m\n  nil\nend # changeling:disable", 3],
  ["for an operator that does not apply", "def m\n  one # changeling:disable regexp\nend", 2],
  ["at the end of a body", "def m\n  one\n  # changeling:disable\nend\ndef n = two", 3],
])("reports a comment %s", async (_where, code, line) => {
  expect((await mutate(code)).notices).toEqual([
    `lib/example.rb:${line}: \`# changeling:disable\` no longer silences anything. Remove it.`,
  ]);
});

it("names a misspelled operator, and silences nothing for it", async () => {
  const { mutations, notices } = await mutate("def m\n  one # changeling:disable send/nill\nend");
  expect(notices).toEqual([
    expect.stringMatching(/^lib\/example.rb:2: There is no operator or family send\/nill. Did you mean send\/nil/),
  ]);
  expect(mutations.filter(isIgnored)).toEqual([]);
});

it("does not call a comment stale whose operator is off in this run", async () => {
  expect((await mutate("def m\n  @x # changeling:disable strict\nend", { operators: "light" })).notices).toEqual([]);
});

it("does not call a comment stale whose subject was not selected", async () => {
  const [first] = subjectsIn("def m = one\n# changeling:disable\ndef n = two");
  expect((await mutateAll([first])).notices).toEqual([]);
});
