import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { changeling, copyOf, judged, project } from "../../support/command.js";
import { added, gem, processesWith, procFile, statusOf } from "./support.js";

const marked = () => {
  const marker = `${process.pid}-${Math.random()}`;
  return [marker, { env: { CHANGELING_TEST_MARKER: marker } }];
};

it.runIf(existsSync("/proc"))("outlives hostile mutations, and nothing of them outlives the run", async () => {
  const folder = copyOf("hostile");
  const [marker, options] = marked();
  const { report, exitCode } = await judged(folder, [], options);
  const statuses = (name) =>
    new Set(
      report.subjects.find(({ expression }) => expression === `Hazard#${name}`).mutations.map(({ status }) => status),
    );
  expect(statuses("countdown")).toContain("timeout");
  expect(statuses("ignore_signals")).toContain("timeout");
  for (const name of ["segfault", "leave", "vanish"]) expect(statuses(name)).toContain("crashed");
  // Which limit comes first depends on how fast the machine fills memory.
  expect([...statuses("blocks")].join()).toMatch(/crashed|timeout/);
  expect([...statuses("harmless")].filter((status) => status === "timeout" || status === "crashed")).toEqual([]);
  // A mutation that deletes the file in its view is judged as it would be on disk.
  expect([...statuses("sweep")].sort()).toEqual(["alive", "killed", "uncovered"]);
  expect(readFileSync(join(folder, "data/keep.txt"), "utf8")).toMatch(/No mutation/);
  expect(processesWith(marker)).toEqual([]);
  expect(exitCode).toBe(1);
});

describe("the user's files", () => {
  const guarded = (call) =>
    `require "fileutils"\nclass Thing\n  def go(safe) = safe || Mishap.call\nend\nMishap = -> { ${call} }`;
  const SPEC = "RSpec.describe(Thing) { it { Thing.new.go(true) } }";

  it.each([
    'FileUtils.rm_rf("data")',
    'File.rename("data", "other")',
    'File.write("data/keep.txt", "")',
    'File.open("data/keep.txt", File::WRONLY | File::TRUNC).close',
    'require "pathname"; Pathname("data/keep.txt").truncate(0)',
    'File.write("new", ""); FileUtils.mv("new", "data/keep.txt")',
    'File.symlink("data/keep.txt", "link"); open("link", "w").close',
  ])("survive %s", async (call) => {
    const folder = gem(guarded(call), SPEC, { "data/keep.txt": "mine" });
    const { mutations } = await judged(folder, ["Thing#go"]);
    expect(statusOf(mutations, "def go(safe) = Mishap.call")).toBe("alive");
    expect(readFileSync(join(folder, "data/keep.txt"), "utf8")).toBe("mine");
    expect(readdirSync(folder).sort()).toEqual([".changeling", ".rspec", "data", "lib", "spec"]);
  });

  it("are not joined by what a mutation leaves, which changes no other verdict", async () => {
    const spec =
      'RSpec.describe(Thing) { it { expect(File.exist?("litter")).to be(false); Thing.new.go(true); sleep 0.02 } }';
    const folder = gem(guarded('File.write("litter", "")'), spec);
    const { mutations, report } = await judged(folder, ["Thing#go", "-j3"]);
    expect(
      mutations
        .filter(({ status }) => status !== "alive" && status !== "uncovered")
        .map(added)
        .join(),
    ).not.toMatch(/Mishap|nil/);
    expect([existsSync(join(folder, "litter")), report.notices]).toEqual([false, []]);
    expect(report.unreliable).toEqual([]);
  });

  it("stay as they are where a test changes one for a while and is cut short", async () => {
    const spec = `RSpec.describe(Thing) do
      it { File.write("state.txt", "busy"); Thing.new.go(true); File.write("state.txt", "idle") }
    end`;
    const folder = gem(guarded("exit!"), spec, { "state.txt": "idle" });
    await judged(folder, ["Thing#go"]);
    expect(readFileSync(join(folder, "state.txt"), "utf8")).toBe("idle");
  });
});

describe("time limits", () => {
  const source = "class Thing\n  def pause = 0\nend";
  const spec = "RSpec.describe(Thing) { it { sleep(Thing.new.pause || 0) } }";

  it("let a mutation pass that is only slow", async () => {
    expect(statusOf((await judged(gem(source, spec))).mutations, "def pause = 1")).toBe("alive");
  });

  it("give way to --timeout", async () => {
    expect(statusOf((await judged(gem(source, spec), ["--timeout", "0.4"])).mutations, "def pause = 1")).toBe(
      "timeout",
    );
  });
});

describe.runIf(existsSync("/proc"))("the end of a run", () => {
  /** A run whose forks hang, and ignore every signal that they can. */
  async function hanging() {
    const sign = join(project(), "hanging");
    const spec = `RSpec.describe(Thing) do
      it do
        next if (Thing.new.size rescue nil) == 5
        %w[INT TERM HUP].each { trap(_1, "IGNORE") }
        Process.detach(fork { Process.setsid; sleep })
        system("touch", ${JSON.stringify(sign)})
        sleep
      end
    end`;
    const [marker, options] = marked();
    const running = changeling(
      gem("class Thing\n  def size = 5\nend", spec),
      ["--timeout", "100", "--writable", join(sign, "..")],
      options,
    );
    await vi.waitUntil(() => existsSync(sign), { timeout: 60_000 });
    return { running, marker };
  }

  it.each(["SIGINT", "SIGTERM"])("by %s prints what is known, and leaves no process", async (signal) => {
    const { running, marker } = await hanging();
    process.kill(running.pid, signal);
    const { exitCode, stdout } = await running;
    expect(stdout).toMatch(/Mutations:/);
    expect(exitCode).toBe(130);
    expect(processesWith(marker)).toEqual([]);
  });

  it("by SIGKILL leaves no process", async () => {
    const { running, marker } = await hanging();
    process.kill(running.pid, "SIGKILL");
    await running;
    await expect.poll(() => processesWith(marker), { timeout: 10_000 }).toEqual([]);
  });

  it("does not come of an agent's death", async () => {
    const spec = "RSpec.describe(Thing) { it { sleep 0.05; expect(Thing.new.size).to be_between(0, 50) } }";
    const source = "class Thing\n  def size = [2, 3, 4].sum\nend";
    const calm = await judged(gem(source, spec));
    const [marker, options] = marked();
    const running = judged(gem(source, spec), ["-j1"], options);
    const rubies = () => processesWith(marker).filter((pid) => procFile(pid, "comm").startsWith("ruby"));
    await vi.waitUntil(() => rubies().length >= 4, { timeout: 60_000 });
    await delay(600);
    process.kill(Math.min(...rubies()), "SIGKILL");
    expect((await running).mutations.map(({ status }) => status)).toEqual(calm.mutations.map(({ status }) => status));
    expect(processesWith(marker)).toEqual([]);
  });
});
