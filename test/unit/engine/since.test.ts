import { expect, it } from "vitest";
import { withLoadTimeCode } from "../../../src/engine/since/load-time.js";
import { mayRead } from "../../../src/engine/since/named-paths.js";
import { parseCode } from "../../../src/ruby/parse.js";
import { selectSubjects } from "../../../src/subjects/select.js";
import { project } from "../../support/command.js";

it.each([
  ['"order_1.json"', "spec/fixtures/order_1.json", true],
  [":order_1", "spec/fixtures/order_1.json", true],
  ['"spec/fixtures/#{name}"', "spec/fixtures/order_1.json", true],
  ['"spec/fixtures/order_#{id}.json"', "spec/fixtures/order_1.json", true],
  ['File.join(__dir__, "fixtures", name)', "spec/fixtures/shop/order_1.json", true],
  ['Dir["#{__dir__}/**/*.json"]', "spec/fixtures/order_1.json", true],
  ['"spec/fixtures/other.json"', "spec/fixtures/order_1.json", false],
  ['"spec/fixtures/users/*"', "spec/fixtures/order_1.json", false],
  ['"../data/#{name}"', "data/rates.csv", true],
  ['require_relative "../../shared/tool"', "../shared/tool.rb", true],
  ['[:index, "index", "https://example.com/docs"]', "docs/index.md", false],
])("whether %s may read %s", (code, path, expected) => {
  expect(mayRead(parseCode(code), path)).toBe(expected);
});

it.each([
  ["LineItemTest", ["LineItem@validates"]],
  ["categories", ["Category@validates"]],
  ["title", ["Category@validates"]],
  ["other", []],
])("a test that names %s depends on the macros %j", (name, expected) => {
  const code = "class LineItem\n  validates :price\nend\nclass Category\n  validates :title\nend\n";
  const { subjects } = selectSubjects({ root: project({ "lib/shop.rb": code }), macros: ["validates"] });
  const usage = { reached: [], runsAtLoad: () => true, tests: new Set([name]), support: [] };
  expect(withLoadTimeCode(subjects, usage).map(({ expression }) => expression)).toEqual(expected);
});
