import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { changeling, project } from "../../support/command.js";
import { expectAuditAgrees, fives, run } from "./support.js";

const FILES = {
  ".rspec": "--require helper\n-I checks\n--default-path checks\n--tag ~slow\n--format json --out results.json\n",
  "lib/thing.rb": fives("Thing", "shared", "hooked", "closing", "slow", "unwanted", "renamed", "loose"),
  "checks/helper.rb": `require "rspec/autorun"
    require "thing"
    RSpec.shared_examples("five") { |name| it("is five") { expect(subject.send(name)).to eq(5) } }`,
  "checks/thing_spec.rb": `RSpec.describe(Thing) do
      describe("#shared") { it_behaves_like "five", :shared }
      describe("#hooked") do
        before(:context) { @value = Thing.new.hooked }
        after(:context) { raise "not five" unless Thing.new.closing == 5 }
        it("is kept") { expect(@value).to eq(5) }
      end
      it("is slow", :slow) { expect(subject.slow).to eq(5) }
      it("is unwanted", mutant: false) { expect(subject.unwanted).to eq(5) }
      describe("a group", mutant: false) { it("is unwanted") { expect(subject.unwanted).to eq(5) } }
      describe("#loose") { it("runs") { subject.loose } }
    end
    RSpec.describe("Something else") do
      it("stands in", mutant_expression: "Thing#renamed") { expect(Thing.new.renamed).to eq(5) }
    end`,
};

describe("a suite with options of its own", () => {
  const folder = project(FILES);
  let result;
  beforeAll(async () => (result = await run(folder)));

  it("counts shared examples and context hooks", () => {
    expect(result.fates).toMatchObject({ shared: "killed", hooked: "killed", closing: "killed", loose: "alive" });
  });

  it("leaves out what .rspec and `mutant: false` leave out", () => {
    expect(result.fates).toMatchObject({ slow: "uncovered", unwanted: "uncovered" });
    expect(result.ids).toHaveLength(4);
  });

  it("is not run again by rspec/autorun, and writes no report of RSpec's", () => {
    expect(result.stderr).not.toMatch(/examples|autorun/);
    expect(existsSync(join(folder, "results.json"))).toBe(false);
  });

  it("agrees with the disk", () => expectAuditAgrees(folder, ["--sample", "8"]));
});

it("selects by `mutant_expression:` in place of the description", async () => {
  const { selected, fates } = await run(project(FILES), ["--select", "description", "Thing#renamed", "Thing#loose"]);
  expect(selected).toEqual({ renamed: ["Something else stands in"], loose: ["Thing#loose runs"] });
  expect(fates).toEqual({ renamed: "killed", loose: "alive" });
});

it("passes --integration-argument on", async () => {
  const { fates, ids } = await run(project(FILES), ["--integration-argument=--tag", "--integration-argument", "slow"]);
  expect(ids).toEqual(["./checks/thing_spec.rb[1:3]"]);
  expect(fates).toMatchObject({ slow: "killed", shared: "uncovered" });
});

it("says what RSpec makes of a wrong argument", async () => {
  const { exitCode, stderr } = await changeling(project(FILES), ["-j", "1", "--integration-argument=--nonsense"]);
  expect(stderr).toContain("invalid option: --nonsense");
  expect(exitCode).toBe(3);
});

it("refuses RSpec 2", async () => {
  const core = 'module RSpec; module Core; module Version; STRING = "2.99.2"; end; end; end';
  const { exitCode, stderr } = await changeling(project({ ...FILES, "lib/rspec/core.rb": core }), ["-j", "1", "Thing"]);
  expect(stderr).toContain("RSpec 2.99.2 is too old. Update it to RSpec 3.");
  expect(exitCode).toBe(3);
});

it("runs under the mutant gem's config, by description", async () => {
  const config =
    "integration:\n  name: rspec\n  arguments: [checks]\nmatcher:\n  subjects: ['Thing#shared']\nhooks: [a.rb]\n";
  const { report, selected, stderr } = await run(project({ ...FILES, ".mutant.yml": config }), [
    "--usage",
    "opensource",
  ]);
  expect(report.settings.select).toBe("description");
  expect(selected).toEqual({ shared: ["Thing#shared behaves like five is five"] });
  expect(stderr).toContain(".mutant.yml:6:1: hooks has no effect");
});

it("gives each job its TEST_ENV_NUMBER, and loads the after-fork hook in each fork", async () => {
  const log = join(project({ log: "" }), "log");
  const folder = project({
    "lib/thing.rb": fives("Thing", "size", "spare"),
    "fork.rb": `$connection = Process.pid
      File.write(ENV.fetch("LOG"), "#{[BOOTED_AS, ENV.fetch("TEST_ENV_NUMBER")].inspect}\n", mode: "a")`,
    "spec/thing_spec.rb": `require "thing"
      BOOTED_AS = ENV.fetch("TEST_ENV_NUMBER")
      RSpec.describe(Thing) { it { subject.spare; expect([$connection, subject.size]).to eq([Process.pid, 5]) } }`,
  });
  const { fates } = await run(folder, ["-j", "2", "--after-fork", "fork.rb", "--env", `LOG=${log}`, "--writable", log]);
  expect(fates).toEqual({ size: "killed", spare: "alive" });
  expect(new Set(readFileSync(log, "utf8").trim().split("\n"))).toEqual(new Set(['["", ""]', '["2", "2"]']));
});

it("names an after-fork hook that fails", async () => {
  const folder = project({
    "lib/thing.rb": fives("Thing", "size"),
    "fork.rb": 'raise "no database"',
    "spec/thing_spec.rb": 'require "thing"; RSpec.describe(Thing) { it { subject.size } }',
  });
  const { exitCode, stderr } = await changeling(folder, ["--after-fork", "fork.rb"]);
  expect(stderr).toMatch(/The after-fork hook fails\..*no database.*Correct the file of --after-fork/s);
  expect(exitCode).toBe(3);
});
