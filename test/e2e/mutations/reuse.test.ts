import { describe, expect, it } from "vitest";
import { OPTIONS } from "../../../bench/mutations/library.js";
import { loadConfig } from "../../../src/config/load.js";
import { prepare } from "../../../src/engine/prepare.js";
import { generate } from "../../../src/mutations/generate.js";
import { project, write } from "../../support/command.js";
import { mutateAll, subjectsIn } from "./support.js";

const CODE = `class Shop
  LIMIT = size + 1

  def name = "shop".freeze

  def total(a)
    a + 1 # changeling:disable
  end

  def text
    render(<<~TEXT)
      #{total(2)} items
    TEXT
  end
end
`;

async function inputsIn(code) {
  const inputs = {};
  for await (const made of generate(subjectsIn(code), { ...OPTIONS, recall: () => [] }))
    inputs[made.subject.name] = made.inputs;
  return inputs;
}

describe("after an edit", () => {
  const EDITS = [
    ["a new method", "class Shop\n", "class Shop\n  def é = 1\n", []],
    ["a changed heredoc", "total(2)", "total(3)", ["text"]],
    ["a local that hides a call", "  LIMIT", "  size = 2\n  LIMIT", ["LIMIT"]],
    ["a magic comment", "class", "# frozen_string_literal: true\nclass", ["LIMIT", "name", "text"]],
    ["a disable comment above", "  def name", "  # changeling:disable\n  def name", ["name"]],
    ["an earlier method of the same name", "  def name", "  def text = 1\n  def name", ["text"]],
  ];

  it.each(EDITS)("%s changes the inputs of only the subjects that it bears on", async (_, old, text, expected) => {
    const [before, after] = [await inputsIn(CODE), await inputsIn(CODE.replace(old, text))];
    expect(Object.keys(before).filter((name) => before[name] !== after[name])).toEqual(expected);
  });

  it("the cache gives what a run without it gives", async () => {
    const folder = project({ "lib/shop.rb": CODE });
    const prepared = async (settings) => {
      const { subjects, notices } = await prepare(await loadConfig(settings, folder));
      return { mutations: subjects.map(({ mutations }) => mutations), notices };
    };
    let code = CODE;
    await prepared({});
    for (const [, old, text] of EDITS) {
      write(folder, { "lib/shop.rb": (code = code.replace(old, text)) });
      await prepared({ expressions: ["Shop#text"] });
      expect(await prepared({})).toEqual(await prepared({ cache: false }));
    }
  });

  it("another file is neither parsed nor mutated again", async () => {
    const folder = project({ "lib/a.rb": "def a = 1\n", "lib/shop.rb": CODE });
    const config = await loadConfig({}, folder);
    const before = (await prepare(config)).subjects.at(-1);
    write(folder, { "lib/a.rb": "def a = 2\n" });
    const after = (await prepare(config)).subjects.at(-1);
    expect(after.subject.file).toBe(before.subject.file);
    expect(after.mutations[0].mutation).toBe(before.mutations[0].mutation);
  });
});

it("an interrupt ends the work in the middle of a long method", async () => {
  const stop = new AbortController();
  let seen = 0;
  const int = () => {
    if (++seen === 1) setImmediate(() => stop.abort());
    return [];
  };
  const subjects = subjectsIn(`def a\n${"  b(1)\n".repeat(2000)}end\n`);
  const options = { signal: stop.signal, mutators: [{ operators: {}, mutators: { int } }] };
  expect((await mutateAll(subjects, options)).mutations).toEqual([]);
  expect(seen).toBeLessThan(2000);
});
