import { join } from "node:path";
import { expect, it } from "vitest";
import { changeling, project } from "../../support/command.js";
import { fives } from "./support.js";

it.each([
  {
    gem: "rspec-core",
    use: "rspec",
    removal: 'require "rspec/core"; RSpec::Core::ExampleGroup.singleton_class.remove_method(:ordering_strategy)',
    missing: "RSpec::Core::ExampleGroup.ordering_strategy",
  },
  {
    gem: "minitest",
    use: "minitest",
    removal: 'require "minitest"; Minitest.remove_class_variable(:@@installed_at_exit)',
    missing: "@@installed_at_exit in Minitest",
  },
  {
    gem: "test-unit",
    use: "test-unit",
    removal: `require "test/unit"; Test::Unit::AutoRunner.need_auto_run = false
      Test::Unit::TestCase.remove_method(:local_name)`,
    missing: "Test::Unit::TestCase#local_name",
  },
])("refuses a $gem that lacks $missing", async ({ gem, use, removal, missing }) => {
  const folder = project({
    "lib/thing.rb": fives("Thing", "size"),
    "spec/thing_spec.rb": "",
    "removal.rb": removal,
  });
  const rubyopt = `RUBYOPT=-r${join(folder, "removal.rb")}`;
  const { exitCode, stderr } = await changeling(folder, ["-j", "1", "--use", use, "--env", rubyopt]);
  expect(stderr).toMatch(new RegExp(`Changeling cannot work with ${gem} \\d[.\\d]+: it relies on ${missing}, which`));
  expect(stderr).toContain(`Use a version of ${gem} that docs/frameworks.md lists, or update Changeling.`);
  expect(exitCode).toBe(3);
});
