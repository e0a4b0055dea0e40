import { expect, it } from "vitest";
import { writesSharedState } from "../../../src/engine/planning/shared-state.js";
import { parse } from "../../../src/ruby/parse.js";
import { sourceOf } from "../../../src/ruby/source.js";

it.each([
  ["Shop.rates.compact!", true],
  ["!Shop.open?", false],
  ["Book.find_by!(title:)", false],
  ['require "json"', true],
  ["Bundler.require(:test)", true],
  ["params.require(:book)", false],
  ["Kernel.load(path)", true],
  ["JSON.load(text)", false],
])("whether a method with %s writes shared state is %s", (code, expected) => {
  const node = parse(sourceOf(Buffer.from(`def run = (${code})`), "shop.rb"), {}).root;
  expect(writesSharedState({ node, expression: "Shop#run", scope: "Shop", name: "run" })).toBe(expected);
});
