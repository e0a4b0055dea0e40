import { execa } from "execa";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { longSuite, statusOf } from "../run/support.js";
import { changeling, copyOf, judged, project, ROOT } from "../../support/command.js";
import { FEWER_MUTATIONS, inTurn } from "../../support/tiers.js";
import { EACH_LEVEL, HAS_LEVELS } from "./levels.js";

const CASES = readdirSync(join(ROOT, "test/projects/unseen"));
const FLAGS = ["-j1", ...FEWER_MUTATIONS];
const AGREES = /^Compared \d+ mutations .*\nNo difference\.$/m;

describe.runIf(HAS_LEVELS).each(CASES)("%s", (name) => {
  it.each(inTurn(EACH_LEVEL, CASES.indexOf(name)))("gets the verdicts from disk, with $name", async ({ run }) => {
    const { stdout, stderr, exitCode } = await run(copyOf(`unseen/${name}`), ["audit", ...FLAGS]);
    expect(stdout, stderr).toMatch(AGREES);
    expect(stdout).not.toMatch(/Left out|Fails/);
    expect(exitCode).toBe(0);
  });
});

describe.each(EACH_LEVEL)("what a test can see of its process, with $name,", ({ run, level }) => {
  const PROBE = readFileSync(join(ROOT, "test/support/process_report.rb"), "utf8");
  const FILES = { "lib/thing.rb": "class Thing\n  def size = 5\n  LIMIT = 9\nend\n", "process_report.rb": PROBE };
  const BODY = 'require "./process_report"; ProcessReport.write if Thing.new.size && Thing::LIMIT';

  const COMMANDS = [
    ["rspec", { "spec/thing_spec.rb": `require "thing"\nRSpec.describe(Thing) { it { ${BODY} } }` }],
    [
      "bundle exec rspec",
      { Gemfile: 'gem "rspec"', "spec/thing_spec.rb": `require "thing"\nRSpec.describe(Thing) { it { ${BODY} } }` },
    ],
    [
      "rake test",
      {
        Rakefile: 'require "rake/testtask"\nRake::TestTask.new { |t| t.pattern = "test/*_test.rb" }',
        "test/thing_test.rb": `require "minitest/autorun"\nrequire "thing"
          class ThingTest < Minitest::Test\n  def test_it = (${BODY})\nend`,
      },
    ],
  ];
  const place = EACH_LEVEL.findIndex((machine) => machine.level === level);

  it.each(inTurn(COMMANDS, place))("is as under %s", async (command, files) => {
    const [folder, out] = [project({ ...FILES, ...files }), project()];
    const env = { REPORTS: out, HOME: out, TMPDIR: "/tmp/" + "./".repeat(8), TEST: undefined };
    const reports = () => readdirSync(out).map((name) => new Set(readFileSync(join(out, name), "utf8").split("\n")));
    if (files.Gemfile) await execa("bundle", ["lock", "--local"], { cwd: folder });
    await execa("sh", ["-c", command], { cwd: folder, env });
    const [plain] = reports();
    expect(plain.size).toBeGreaterThan(1500);

    // A fork that records calls watches the output, but gives no verdict.
    const args = ["--no-observe", "--writable", out, "--skip-operator", "number/one", "--skip-operator", "number/zero"];
    expect((await run(folder, args, { env, owns: [out] })).exitCode).toBe(1);
    // The survey, the neutrals, and forks from after and from before the file's loading.
    expect(reports().length).toBeGreaterThan(5);
    const differences = reports().flatMap((ours) => [
      ...[...ours].filter((line) => !plain.has(line)).map((line) => `+${line}`),
      ...[...plain].filter((line) => !ours.has(line)).map((line) => `-${line}`),
    ]);
    // This is the list of SECURITY.md.
    const documented = [
      /^\+env TEST_ENV_NUMBER=/,
      /^\+constant ChangelingAgent$/,
      /^.feature .*\/(bundler_version_finder|bundler\/\w+)\.rb$/,
      new RegExp(`^\\+feature ${ROOT}integrations/`),
      /^\+feature .*\/gems\/rspec-[a-z]+-[\d.]+\/lib\/rspec\//,
      ...(level === "namespaces" ? [] : [/^.env (PWD|TMPDIR|BUNDLE_GEMFILE|BUNDLE_LOCKFILE)=/]),
    ];
    expect([...new Set(differences)].filter((line) => !documented.some((pattern) => pattern.test(line)))).toEqual([]);
  });
});

describe("a suite gets the verdicts from disk", () => {
  const SIZE = "class Thing\n  def size = 5\nend";

  async function expectAgreement(folder, args = []) {
    const { stdout, stderr } = await changeling(folder, ["audit", ...args]);
    expect(stdout, stderr).toMatch(AGREES);
    expect(stdout).not.toMatch(/Left out|Fails/);
    expect(stdout).toMatch(/: [1-9]\d* killed/);
  }

  it("if it stubs Kernel for any instance", () =>
    expectAgreement(
      longSuite(
        'class Thing\n  def go = system("true")\nend',
        'RSpec.describe(Thing) { it { expect_any_instance_of(Kernel).to receive(:system).with("true"); subject.go } }',
      ),
    ));

  it("if it has a strict mock of ENV around a command", () =>
    expectAgreement(
      longSuite(
        'class Thing\n  def go = system(ENV.fetch("TOOL"))\nend',
        `RSpec.describe(Thing) do
          it { expect(ENV).to receive(:fetch).with("TOOL").and_return("true"); expect(subject.go).to be(true) }
        end`,
      ),
    ));

  it("if it waits for an orphan to be gone", () =>
    expectAgreement(
      longSuite(
        SIZE,
        `RSpec.describe(Thing) do
          it do
            orphan = \`sleep 0.01 >/dev/null & echo $!\`.to_i
            expect { 100.times { Process.kill(0, orphan) && sleep(0.01) } }.to raise_error(Errno::ESRCH)
            expect(subject.size).to eq(5)
          end
        end`,
      ),
      ["--sample", "2"],
    ));

  it("if a verifying double of a partial mock sees the parameters of a method that never runs", () =>
    expectAgreement(
      longSuite(
        "class Thing\n  def fetch(name, strict = true) = [name, strict]\nend",
        `RSpec.configure { |config| config.mock_with(:rspec) { _1.verify_partial_doubles = true } }
        RSpec.describe(Thing) { it { allow(subject).to receive(:fetch); subject.fetch(1); subject.fetch(1, false) } }`,
      ),
    ));

  it.each([
    ["freezes literals", "compile_file(path, frozen_string_literal: true)"],
    ["changes the code", 'compile(File.read(path).sub(%(""), %("".freeze)), path, path)'],
  ])("if a load hook %s", async (_, compile) => {
    const helper = `def (RubyVM::InstructionSequence).load_iseq(path) = (${compile} if path.end_with?("thing.rb"))`;
    const spec = `RSpec.describe(Thing) { it { subject.text << "a" } }`;
    const folder = longSuite('class Thing\n  def text = "".dup\nend', spec, {
      "spec/spec_helper.rb": `${helper}\nrequire "thing"`,
    });
    expect(statusOf((await judged(folder)).mutations, 'def text = ""')).toBe("killed");
  });

  it("if a test file that a fork could do without defines a subclass", async () => {
    const source = "class Thing\n  LEAST = 0\n  def self.enough? = subclasses.size >= LEAST\nend";
    const spec = `RSpec.describe(Thing) { it { expect(Thing).to be_enough } }`;
    const other = `class Special < Thing; end\nRSpec.describe("other") { it { } }`;
    const { mutations } = await judged(longSuite(source, spec, { "spec/other_spec.rb": other }), ["Thing::LEAST"]);
    expect(statusOf(mutations, "LEAST = 1")).toBe("alive");
  });

  it.each([
    ["another program", "expect(`grep -c 'size = 6' lib/thing.rb`.to_i).to eq(0)"],
    [
      "a Ruby with an empty environment",
      'expect(`env -i #{RbConfig.ruby} -r./lib/thing -e "p Thing.new.size"`).not_to eq("6\\n")',
    ],
    [
      "a check that probes would fail",
      'expect(File.read("lib/thing.rb")).to start_with("class").and(satisfy { !_1.include?("= 6") })',
    ],
  ])("if %s reads the source", async (_, check) => {
    const { mutations, report } = await judged(
      longSuite(SIZE, `RSpec.describe(Thing) { it { subject.size }; it { ${check} } }`),
    );
    expect(["6", "4"].map((size) => statusOf(mutations, `def size = ${size}`))).toEqual(["killed", "alive"]);
    expect([report.notices, report.unreliable]).toEqual([[], []]);
  });
});
