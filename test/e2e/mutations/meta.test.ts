import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { EXAMPLES } from "../../../meta/support/all.js";
import { OPERATORS } from "../../../mutators/operators.js";
import { sameMeaning } from "../../../src/ruby/changes.js";
import { parseCode } from "../../../src/ruby/parse.js";
import { mutateAll, subjectsIn } from "./support.js";

/** The files of mutators/ that hold no mutator. */
const SHARED = [
  "build.ts",
  "constants.ts",
  "editions.ts",
  "method-body.ts",
  "mutator.ts",
  "operators.ts",
  "place.ts",
  "table.ts",
];

const frameOf = ({ whole }) => (whole ? ["class Example\n", "\nend\n"] : ["def example(a, b, c)\n", "\nend\n"]);
const treeOf = (code) => parseCode(code, { rubyVersion: "3.1" });

const examples = [...EXAMPLES.values()].flat();
const subjects = new Map(examples.map((each) => [each, subjectsIn(frameOf(each).join(each.source))[0]]));
const { mutations } = await mutateAll([...subjects.values()]);

/** Each mutation as `operator: code`. One that has the tree of a stated one takes its spelling. */
function made(example) {
  const [before, after] = frameOf(example);
  const open = [...example.mutations];
  return mutations
    .filter(({ subject, operator }) => subject === subjects.get(example) && (example.whole || !/^def\//.test(operator)))
    .map(({ operator, code }) => {
      const at = open.findIndex(
        ([name, text]) => name === operator && sameMeaning(treeOf(before + text + after), treeOf(code)),
      );
      return `${operator}: ${at < 0 ? code.slice(before.length, -after.length) : open.splice(at, 1)[0][1]}`;
    });
}

describe.each([...EXAMPLES])("meta/%s", (_name, own) => {
  it.each(own.map((example) => [example.source, example]))("%s", (_source, example) => {
    expect(made(example).sort()).toEqual(example.mutations.map((pair) => pair.join(": ")).sort());
  });
});

it("every file of mutators/ has examples under the same name", () => {
  const files = readdirSync(new URL("../../../mutators", import.meta.url)).filter((name) => name.endsWith(".ts"));
  expect([...EXAMPLES.keys()]).toEqual(files.filter((name) => !SHARED.includes(name)).sort());
});

it("every operator has an example", () => {
  const shown = new Set(examples.flatMap((example) => example.mutations.map(([operator]) => operator)));
  expect(Object.keys(OPERATORS).filter((operator) => !shown.has(operator))).toEqual([]);
});
