import { readdirSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { compareWithDisk } from "../../../src/commands/audit/compare.js";
import { runSample } from "../../../src/commands/audit/run-sample.js";
import { sampleOf } from "../../../src/commands/audit/sample.js";
import { changeling, project } from "../../support/command.js";
import { processesWith } from "../run/support.js";
import { fives } from "./support.js";

const thing = (tests, source = fives("Thing", "size", "spare"), files = {}) =>
  project({
    "lib/thing.rb": source,
    "test/thing_test.rb": `require "minitest/autorun"\nrequire "thing"
      IN_COPY = $LOADED_FEATURES.any?(/plain.results/)
      class ThingTest < Minitest::Test\n${tests}\nend`,
    ...files,
  });

const audit = (folder, args = [], options = {}) =>
  changeling(folder, ["audit", "-j", "1", "--env", `ORIGINAL=_${folder}`, ...args], options);

it("finds exactly the verdicts that are planted wrong", async () => {
  const folder = thing("def test_it = assert_equal(5, Thing.new.tap(&:spare).size)");
  let all, killed, alive;
  const comparisons = await runSample(await loadConfig({ jobs: 2 }, folder), undefined, {}, (workspace, state) => {
    all = state.subjects.flatMap(({ mutations }) => mutations);
    [killed, alive] = ["killed", "alive"].map((status) => all.find(({ verdict }) => verdict.status === status));
    [killed.verdict, alive.verdict] = [alive.verdict, killed.verdict];
    return compareWithDisk(workspace, state);
  });
  expect(comparisons).toHaveLength(all.length);
  expect(comparisons.filter(({ is }) => is !== "same").map(({ mutation, onDisk }) => [mutation, onDisk])).toEqual([
    [killed, { status: "killed", by: "ThingTest#test_it" }],
    [alive, { status: "alive" }],
  ]);
});

it("shows a false alive and a false kill, and exits 3", async () => {
  const { exitCode, stdout } = await audit(
    thing(`def test_size = refute(Thing.new.size == 6 && IN_COPY)
      def test_spare = refute(Thing.new.spare == 6 && !IN_COPY)`),
  );
  expect(stdout).toMatch(/^\+def size = 6\nChangeling: alive\..*\nOn disk: {4}killed by ThingTest#test_size$/m);
  expect(stdout).toMatch(/^\+def spare = 6\nChangeling: killed\..*\nOn disk: {4}alive$/m);
  expect(stdout).toMatch(/\n2 differences\.$/);
  expect(exitCode).toBe(3);
});

it("leaves out what a red test reaches, and passes over that test", async () => {
  const { exitCode, stdout } = await audit(
    thing("def test_size = assert_equal(4, Thing.new.size)\ndef test_spare = Thing.new.spare"),
  );
  expect(stdout).toMatch(/Left out: \d+ unjudged\.\nCompared .* [1-9]\d* alive on disk\.\nNo difference\.$/);
  expect(exitCode).toBe(0);
});

it.each([
  [
    "fail only there",
    "refute(IN_COPY)",
    {},
    "does not pass in a scratch copy of the project (ThingTest#test_it fails)",
  ],
  [
    "load the original",
    'require(ENV["ORIGINAL"][1..] + "/lib/thing") if IN_COPY',
    {},
    "the tests still load the original lib/thing.rb",
  ],
])("compares nothing if the tests in the copy %s", async (_, body, files, message) => {
  const folder = thing(`def test_it = (Thing.new.size; ${body})`, undefined, files);
  const result = await audit(folder, ["--sample", "1", "--sandbox", "off"]);
  expect(result).toMatchObject({ exitCode: 3, stdout: "", stderr: expect.stringContaining(message) });
});

it("leaves no Ruby and no copy behind when it is interrupted", async () => {
  const [temporary, signals] = [project(), project()];
  const folder = thing(`def test_it = (Thing.new.size; File.write("${signals}/in", "") && sleep if IN_COPY)`);
  const running = audit(folder, ["--sample", "1", "--writable", signals], { env: { TMPDIR: temporary } });
  await vi.waitFor(() => expect(readdirSync(signals)).toEqual(["in"]), { timeout: 150_000 });
  running.kill("SIGINT");
  expect(await running).toMatchObject({ exitCode: 130, stdout: expect.stringContaining("interrupted") });
  expect([processesWith(temporary), readdirSync(temporary)]).toEqual([[], []]);
});

it.each(["0", "1.5"])("refuses --sample %s", async (size) => {
  const stderr = `--sample must be a whole number above 0, not "${size}".`;
  expect(await audit(project(), ["--sample", size])).toMatchObject({ exitCode: 2, stderr });
});

it("draws its sample by the seed, and never an ignored mutation", () => {
  const mutations = Array.from({ length: 100 }, (_, id) => ({
    mutation: { id },
    verdict: { status: id % 2 ? "ignored" : "pending" },
  }));
  const draw = (seed, size) =>
    sampleOf({ config: { seed }, subjects: [{ mutations }] }, size).subjects[0].mutations.map((it) => it.mutation.id);
  expect(draw(1, 10)).toHaveLength(10);
  expect(draw(1, 20)).toEqual(expect.arrayContaining(draw(1, 10)));
  expect(draw(2, 10)).not.toEqual(draw(1, 10));
  expect(draw(1, 99)).toEqual(Array.from({ length: 50 }, (_, half) => 2 * half));
});
