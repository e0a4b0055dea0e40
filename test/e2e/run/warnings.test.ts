import { expect, it } from "vitest";
import { judged } from "../../support/command.js";
import { longSuite, statusOf } from "./support.js";

// With `finish(nil)`, `ruby -w` warns of an unused variable.
const THING = `class Thing
  def size = 5

  def unused
    value = prepare(1)
    finish(value)
  end
end`;
const SIZE = "it { expect(subject.size).to be > 1 }";
const spec = (...examples) => `RSpec.describe(Thing) do\n${examples.join("\n")}\nend`;
const RAISING = "$VERBOSE = true\ndef Warning.warn(text, **) = text.include?('thing.rb') && raise(text)";

async function fatesOfUnused(folder, ...lines) {
  const { mutations } = await judged(folder, ["-j", "1", "Thing#unused"]);
  return lines.map((line) => statusOf(mutations, line));
}

it.each([
  ["a child process", "it { expect(`ruby -w -Ilib -e 'require \"thing\"' 2>&1`).to eq('') }", ""],
  ["a hook that raises", "", RAISING],
  [
    "a capture around a late load",
    "it { $VERBOSE = true; expect { load 'thing.rb', true }.not_to output.to_stderr }",
    "",
  ],
])("a warning in code that never runs is a kill, if %s hears it", async (_, example, helper) => {
  const folder = longSuite(THING, spec(SIZE, example), { "spec/spec_helper.rb": `${helper}\nrequire "thing"` });
  expect(await fatesOfUnused(folder, "finish(nil)", "value = prepare(2)")).toEqual(["killed", "uncovered"]);
});

it("a warning is no kill if the hook comes only after the file has loaded", async () => {
  const helper = `require "thing"
    $VERBOSE = true
    def Warning.warn(text, **) = $warned ||= text.include?("thing.rb")
    RSpec.configure { |config| config.after { expect($warned).to be_falsey } }`;
  const example = "it { Thing.new.tap { |it| def it.method_missing(*) = nil }.unused }";
  const folder = longSuite(THING, spec(example), { "spec/spec_helper.rb": helper });
  expect(await fatesOfUnused(folder, "finish(nil)")).toEqual(["alive"]);
});
