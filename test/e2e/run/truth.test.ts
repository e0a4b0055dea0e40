import { execa } from "execa";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { changeling, judged } from "../../support/command.js";
import { gem, longSuite, statusOf, verdicts } from "./support.js";

describe("selection", () => {
  it("counts a test that finds a memo filled by an earlier one", async () => {
    const source =
      "class Thing\n  def table = CACHE.fetch(:table) { CACHE[:table] = build }\n  def build = 7\n  CACHE = {}\nend";
    const spec = `RSpec.describe(Thing) do
      it("fills") { Thing.new.table }
      it("checks") { expect(Thing.new.table).to eq(7) }
      it("would fill in reverse") { Thing.new.table }
    end`;
    const { mutations } = await judged(longSuite(source, spec), ["Thing#build"]);
    expect(statusOf(mutations, "def build = 8")).toBe("killed");
  });

  it("calls a branch uncovered that no test takes", async () => {
    const spec = `RSpec.describe(Thing) { it { expect(Thing.new.pick(true)).to be_positive } }`;
    const { mutations } = await judged(longSuite("class Thing\n  def pick(flag) = flag ? 10 : 20\nend", spec));
    expect(statusOf(mutations, "def pick(flag) = flag ? 11 : 20")).toBe("alive");
    expect(statusOf(mutations, "def pick(flag) = flag ? 10 : 21")).toBe("uncovered");
  });

  it.each([
    ["words", 'Open3.capture2({ "A" => "b" }, RbConfig.ruby, "-Ilib", "-rthing", "-e", CODE, chdir: ".").first'],
    ["a line", "`#{RbConfig.ruby} -Ilib -rthing -e '#{CODE}'`"],
    ["another program", "`env ruby -Ilib -rthing -e '#{CODE}'`"],
  ])("follows a test into a Ruby that requires the file by a flag, in %s", async (_, call) => {
    const spec = `require "open3"\nCODE = "print Thing.new.size"
      RSpec.describe(Thing) { it { expect(${call}).to eq("5") } }`;
    const { mutations } = await judged(longSuite("class Thing\n  def size = 5\nend", spec), ["--skip-operator", "def"]);
    expect(statusOf(mutations, "def size = 6")).toBe("killed");
  });

  it("follows a test into a Ractor", async () => {
    const spec = `RSpec.describe(Thing) do
      it { expect(Ractor.new { File.exist?("lib") && Thing.new.pick(true) }.then { _1.respond_to?(:value) ? _1.value : _1.take }).to eq(10) }
    end`;
    const { mutations } = await judged(longSuite("class Thing\n  def pick(flag) = flag ? 10 : 20\nend", spec));
    expect(statusOf(mutations, "def pick(flag) = flag ? 11 : 20")).toBe("killed");
    expect(statusOf(mutations, "def pick(flag) = flag ? 10 : 21")).toBe("uncovered");
  });

  it("sees any other leak of state under --confirm all", async () => {
    const spec = `LOG = []
    RSpec.describe(Thing) do
      it("writes") { LOG << Thing.new.size }
      it("reads") { expect(LOG - [5]).to be_empty }
    end`;
    const { mutations } = await judged(longSuite("class Thing\n  def size = 5\nend", spec), ["--confirm", "all"]);
    expect(statusOf(mutations, "def size = 6")).toBe("killed");
  });
});

describe("what a fork lacks", () => {
  const source = "class Thing\n  def size = 5\n  def spare = 7\nend";
  const expected = async (folder) => {
    const { mutations } = await judged(folder);
    expect([statusOf(mutations, "def size = 6"), statusOf(mutations, "def spare = 8")]).toEqual(["killed", "alive"]);
  };

  it("changes no verdict where tests need a thread that the boot started", () =>
    expected(
      gem(
        source,
        `JOBS, DONE = Queue.new, Queue.new
        Thread.new { loop { JOBS.pop; DONE << (Thing.new.then { [_1.size, _1.spare] } rescue []) } }
        RSpec.describe(Thing) { it { JOBS << 1; expect(DONE.pop.first).to eq(5) } }`,
      ),
    ));

  it("changes no verdict where tests need the process that booted", () =>
    expected(
      gem(
        source,
        `PID = $$\nRSpec.describe(Thing) { it { Thing.new.spare; expect([Thing.new.size, $$]).to eq([5, PID]) } }`,
      ),
    ));

  it("changes no verdict where tests notice probes", () =>
    expected(
      gem(
        source,
        `RSpec.describe(Thing) do
          it { Thing.new.spare; expect(Thing.new.size).to eq(5) }
          it { expect(RubyVM::InstructionSequence.disasm(Thing.new.method(:spare))).not_to include("ChangelingAgent") }
        end`,
      ),
    ));
});

describe("RSpec's own features", () => {
  it("change no verdict, and their files are left alone", async () => {
    const source = "class Thing\n  def size = 5\n  def spare = 7\nend";
    const examples = `it("checks") { aggregate_failures { expect(Thing.new.size).to eq(5); Thing.new.spare } }`;
    const plain = await judged(gem(source, `RSpec.describe(Thing) { ${examples} }`));
    const files = { "status.txt": "", "out.html": "mine", ".rspec": "-r spec_helper -f html -o out.html --fail-fast" };
    const spec = `require "rspec/autorun"
      require "coverage"
      Coverage.start
      at_exit { File.write("coverage.txt", "report"); exit 2 }
      RSpec.configure do |config|
        config.example_status_persistence_file_path = "status.txt"
        config.filter_run focus: true
        config.run_all_when_everything_filtered = true
        config.around { |example| 2.times { example.example.instance_variable_set(:@exception, nil); example.run } }
      end
      RSpec.describe(Thing) do
        xit("is skipped") { expect(Thing.new.spare).to eq(7) }
        it("is pending") { pending; raise "not yet" }
        ${examples}
      end`;
    const folder = gem(source, spec, files);
    expect(verdicts((await judged(folder)).mutations)).toEqual(verdicts(plain.mutations));
    expect(["status.txt", "out.html"].map((name) => readFileSync(join(folder, name), "utf8"))).toEqual(["", "mine"]);
    expect(existsSync(join(folder, "coverage.txt"))).toBe(false);
  });

  it("take the run's seed, or keep the project's own", async () => {
    const spec = 'RSpec.describe(Thing) { 8.times { |n| it("is #{n}") { Thing.new.size } } }';
    const folder = gem("class Thing\n  def size = 5\nend", spec, { ".rspec": "-r spec_helper --order random" });
    const { report } = await judged(folder, ["--seed", "77"]);
    const plain = await execa("rspec", ["--seed", "77", "--format", "json"], { cwd: folder });
    expect(report.tests.map((test) => test.id)).toEqual(JSON.parse(plain.stdout).examples.map((example) => example.id));
    expect((await changeling(folder, ["--integration-argument=--seed=5"])).stdout).toMatch(/seed:? +5\b/i);
  });
});
