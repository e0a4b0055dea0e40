import { execa } from "execa";
import { chmodSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, it } from "vitest";
import { changeling, project, write } from "../../support/command.js";
import { expectAuditAgrees, fives, run } from "./support.js";

const SOURCE = "source Gem.sources.first.uri.to_s\n";
const BOTH = { size: "killed", spare: "alive" };

const gemspec = (name, version) => `Gem::Specification.new("${name}", ${version}) do |spec|
  spec.summary = spec.author = "${name}"
  spec.files = Dir["lib/**/*.rb"]
end\n`;

/** A project whose test passes only if `condition` holds. */
const thing = (condition = "true", folder = "") => ({
  [`${folder}lib/thing.rb`]: fives("Thing", "size", "spare"),
  [`${folder}test/thing_test.rb`]: `require "minitest/autorun"\nrequire "thing"
    class ThingTest < Minitest::Test
      def test_size = assert_equal(5, Thing.new.size)
      def test_set_up = assert((Thing.new.spare; ${condition}))
    end`,
});

const bundle = (cwd, env = {}) => execa("bundle", ["install", "--local"], { cwd, env });

describe("a gem with a path gem beside it", () => {
  const top = project({
    ...thing('require("core") && Thing::VERSION == "1.0"', "thing/"),
    "thing/Gemfile": `${SOURCE}gemspec\ngem "core", path: "../core"\ngem "minitest"\n`,
    "thing/thing.gemspec": `require_relative "lib/thing/version"\n${gemspec("thing", "Thing::VERSION")}`,
    "thing/lib/thing/version.rb": 'class Thing\n  VERSION = "1.0"\nend\n',
    "core/core.gemspec": gemspec("core", '"1.0"'),
    "core/lib/core.rb": "",
  });
  const folder = join(top, "thing");

  it("runs from a subfolder, mutates what the gemspec loads, and leaves the lock file alone", async () => {
    await bundle(folder);
    const lock = readFileSync(join(folder, "Gemfile.lock"), "utf8");
    const { fates, report } = await run(join(folder, "lib/thing"));
    expect(fates).toMatchObject(BOTH);
    expect(report.subjects.find(({ expression }) => expression === "Thing::VERSION").score).toBe(100);
    expect(readFileSync(join(folder, "Gemfile.lock"), "utf8")).toBe(lock);
  });

  it("agrees with the disk", () => expectAuditAgrees(folder, ["Thing#spare", "Thing::VERSION", "--sample", "7"]));
});

it("takes BUNDLE_GEMFILE, and the Minitest 5.0 that it pins", async () => {
  const folder = project({
    ...thing('Minitest::VERSION == "5.0.8"'),
    Gemfile: 'raise "not this one"\n',
    "gemfiles/old.gemfile": `${SOURCE}gem "minitest", "5.0.8"\n`,
  });
  const env = { BUNDLE_GEMFILE: "gemfiles/old.gemfile" };
  await bundle(folder, env);
  expect((await run(folder, [], { env })).fates).toEqual(BOTH);
  await expectAuditAgrees(folder, ["--sample", "6"], { env });
});

it("takes a vendored bundle, with locked versions of default gems", async () => {
  const ask = 'puts RbConfig::CONFIG["ruby_version"], File.dirname(Minitest.method(:run).source_location[0])';
  const [abi, minitest] = (await execa("ruby", ["-rminitest", "-e", ask])).stdout.split("\n");
  const folder = project({
    ...thing("%w[json set].each { require _1 } && LOCKED_JSON && (RUBY_VERSION >= '4' || LOCKED_SET)"), // Set is core since Ruby 4.
    Gemfile: `${SOURCE}gem "minitest"\ngem "json"\ngem "set"\n`,
    ".bundle/config": '---\nBUNDLE_PATH: "vendor/bundle"\n',
  });
  const home = join(folder, "vendor/bundle/ruby", abi);
  for (const name of ["json", "set", "minitest"]) {
    write(home, { [`specifications/${name}-99.gemspec`]: gemspec(name, '"99"'), [`gems/${name}-99/README`]: "" });
  }
  write(home, {
    "gems/json-99/lib/json.rb": "LOCKED_JSON = true",
    "gems/set-99/lib/set.rb": 'LOCKED_SET = load("#{RbConfig::CONFIG["rubylibdir"]}/set.rb")',
  });
  symlinkSync(minitest, join(home, "gems/minitest-99/lib"));
  await bundle(folder);
  expect((await run(folder)).fates).toEqual(BOTH);
});

describe("a set-up that cannot work", () => {
  it.each([
    ["a gem that is not installed", `${SOURCE}gem "minitest", "0.0.1"`, /Could not find gem[^]*Run `bundle install`/],
    ["a Gemfile that wants another Ruby", 'ruby "2.7.1"', /specified 2\.7\.1\nPut that Ruby on PATH/],
    ["a broken Gemfile", 'gem "minitest', /error parsing `Gemfile`[^]*Mend that file/],
    ["a bundle without the framework", SOURCE, /Minitest 5 or later is not installed\. Add minitest to the Gemfile/],
  ])("says what to do about %s", async (_, Gemfile, message) => {
    const { exitCode, stderr } = await changeling(project({ ...thing(), Gemfile }), ["-j", "1"]);
    expect(stderr).toMatch(message);
    expect(exitCode).toBe(3);
  });

  it("shows Ruby's own error from the boot", async () => {
    const folder = project({ ...thing(), "test/broken_test.rb": '\nrequire "no/such"\n' });
    const { exitCode, stderr } = await changeling(folder, ["-j", "1"]);
    expect(stderr).toContain("cannot load such file -- no/such (LoadError)\n  from test/broken_test.rb:2");
    expect(exitCode).toBe(3);
  });
});

describe("Ruby", () => {
  const script = (body) => {
    const folder = project({ ruby: `#!/bin/sh\n${body}\n` });
    chmodSync(join(folder, "ruby"), 0o755);
    return folder;
  };
  /** As a version manager's, it chooses by the folder that it is started in. */
  const shim = async () => {
    const { stdout } = await execa("ruby", ["-e", "print RbConfig.ruby"]);
    return script(`CHOSEN=$(cat .ruby-version) || exit 1\nexport CHOSEN\nexec '${stdout}' "$@"`);
  };
  const managed = () => project({ ...thing('ENV["CHOSEN"] == "ours"'), ".ruby-version": "ours\n" });

  it("comes from PATH, and is started in the project's root", async () => {
    const env = { PATH: (await shim()) + delimiter + process.env.PATH };
    expect((await run(join(managed(), "lib"), [], { env })).fates).toEqual(BOTH);
  });

  it("comes from --ruby, also in an audit", async () => {
    await expectAuditAgrees(managed(), ["--ruby", join(await shim(), "ruby"), "--sample", "6"]);
  });

  it.each([
    ["exit 1", "Could not run"],
    ["printf 'ruby 3.0.7'", "is ruby 3.0.7."],
    ["printf 'jruby 3.1.4'", "is jruby 3.1.4."],
  ])("is refused if it answers with `%s`", async (body, message) => {
    const { exitCode, stderr } = await changeling(project(thing()), ["--ruby", join(script(body), "ruby")]);
    expect(stderr).toContain(message);
    expect(stderr).toContain("Put MRI 3.1 or later on PATH, or name it with --ruby.");
    expect(exitCode).toBe(2);
  });
});
