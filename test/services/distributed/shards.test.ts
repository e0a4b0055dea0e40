import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { merge } from "../../../src/commands/merge/merge.js";
import { changeling, judged, project, write } from "../../support/command.js";
import { QUICK, substance, till, TILL } from "./support.js";

const FILES = ["1.json", "2.json", "3.json"];
const FLAGS = [...QUICK, "--min-score", "99"];
let home, single, shards;

beforeAll(async () => {
  home = till();
  single = await judged(home, FLAGS);
  shards = [];
  // Each in a checkout of its own.
  for (const index of [1, 2, 3]) shards.push(await judged(till(), [...FLAGS, "--shard", `${index}/3`]));
  write(home, Object.fromEntries(FILES.map((name, place) => [name, `${shards[place].stdout}\n`])));
});

it("lists each mutation in one shard", () => {
  const ids = ({ mutations }) => mutations.map(({ id }) => id);
  expect(shards.flatMap(ids).sort()).toEqual(ids(single).sort());
  const sizes = shards.map(({ report }) => report.summary.killed + report.summary.alive);
  expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
});

it("leaves the score's gate to merge", () => {
  expect([single, ...shards].map(({ exitCode }) => exitCode)).toEqual([1, 0, 0, 0]);
});

it("merges shards, in any order, into the report of a single run", async () => {
  const merged = await judged(home, ["merge", ...FILES.toReversed(), "--report", "text:merged.txt"]);
  const statuses = new Set(single.mutations.map(({ status }) => status));
  expect([...statuses]).toEqual(expect.arrayContaining(["killed", "crashed", "alive", "uncovered"]));
  expect(substance(merged.report)).toEqual(substance(single.report));
  expect(merged.report.shard).toBeUndefined();
  expect(merged.exitCode).toBe(1);
  expect(readFileSync(join(home, "merged.txt"), "utf8")).toMatch(/^evil:Till#large\?:lib\/till\.rb:4:/m);
});

it("applies the gate that merge is given, in a folder without the project", async () => {
  const files = FILES.map((name) => join(home, name));
  const { exitCode, stdout } = await changeling(project(), ["merge", ...files, "--min-score", "10"]);
  expect([exitCode, stdout]).toEqual([0, expect.stringContaining("The gate passed")]);
});

it("exits 3 for a missing shard", async () => {
  const { exitCode, stdout, stderr } = await changeling(home, ["merge", "1.json", "3.json"]);
  expect([exitCode, stdout, stderr]).toEqual([3, "", "Shard 2/3 is missing. Run it, and name its report too."]);
});

it("balances by the times of an earlier report", async () => {
  const slow = single.mutations.find(({ status }) => status === "killed").id;
  const earlier = JSON.stringify(single.report, (_, it) =>
    it?.hash ? { ...it, seconds: it.id === slow ? 90 : 1 } : it,
  );
  const { mutations } = await judged(
    till({ "old.json": earlier }),
    "--dry-run --shard 1/2 --balance old.json".split(" "),
  );
  expect(mutations.filter(({ status }) => status === "pending").map(({ id }) => id)).toEqual([slow]);
});

it.each([
  [["--shard", "4/3"], /--shard must be N\/COUNT/],
  [["--balance", "1.json"], /--balance is for shards/],
  [["--shard", "1/2", "--queue", "redis://127.0.0.1:1", "--run-id", "a"], /Use one of them/],
])("refuses %j", async (args, message) => {
  expect(await changeling(home, args)).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
});

describe("merge", () => {
  const merged = async (files, settings = {}) =>
    merge(
      files.map((name) => join(home, name)),
      await loadConfig(settings, home, () => {}),
    );
  const withThird = (change) => {
    const report = structuredClone(shards[2].report);
    write(home, { "odd.json": JSON.stringify(change(report) ?? report) });
    return merged(["1.json", "2.json", "odd.json"]);
  };
  const refusal = (cause, exitCode = 3) => ({ exitCode, message: expect.stringMatching(cause) });

  it("refuses a repeated shard", async () => {
    await expect(merged([...FILES, "2.json"])).rejects.toMatchObject(refusal(/Shard 2\/3 is repeated/));
  });

  it("refuses a shard of another checkout with other flags", async () => {
    const other = till({ "spec/spec_helper.rb": `${TILL["spec/spec_helper.rb"]}# changed\n` });
    const { report } = await judged(other, [...QUICK, "--shard", "3/3", "--seed", "7"]);
    const cause = /their sources differ \(in spec\/\), and their config differs \(in seed\)/;
    await expect(withThird(() => report)).rejects.toMatchObject(refusal(cause));
  });

  it.each([
    [/one is of 3 shards, and the other of 4/, (it) => void (it.shard.count = 4)],
    [/balanced differently/, (it) => void (it.shard.deal = "other")],
    [/have different mutations/, (it) => void (it.shard.mutations = "other")],
    [/their tests differ/, (it) => void (it.tests[0].id = "other")],
    [/was interrupted/, (it) => void (it.stopped = "interrupt")],
    [/does not list the mutations of its shard/, (it) => void it.subjects[0].mutations.pop()],
    [/report of a whole run/, () => single.report],
  ])("refuses with %s", async (cause, change) => {
    await expect(withThird(change)).rejects.toMatchObject(refusal(cause));
  });

  it("names a file that is cut short, or absent", async () => {
    write(home, { "cut.json": shards[2].stdout.slice(0, 500) });
    await expect(merged(["1.json", "cut.json"])).rejects.toMatchObject(refusal(/cut\.json is not a Changeling/, 2));
    await expect(merged(["1.json", "none.json"])).rejects.toMatchObject(refusal(/none\.json: there is no such/, 2));
  });

  it("reads a shard with a BOM and CRLF, or in UTF-16", async () => {
    const windows = (place) => `\ufeff${shards[place].stdout.replaceAll("\n", "\r\n")}`;
    write(home, { "bom.json": windows(0), "wide.json": Buffer.from(windows(1), "utf16le") });
    expect((await merged(["bom.json", "wide.json", "3.json"])).summary).toEqual((await merged(FILES)).summary);
  });

  it("applies thresholds that the shards did not have", async () => {
    const { gate } = await merged(FILES, { minScore: 0, thresholds: { "Till#spare": 50 } });
    expect(gate).toEqual({ outcome: "failed", reasons: ["The score of Till#spare is 0.00%, below 50%."] });
  });
});

it("merges more shards than there are mutations, and carries a failed neutral", async () => {
  const spec = "RSpec.describe(Till) { it { expect(Till.new.open?).to be(:ajar) } }";
  const folder = till({ "spec/till_spec.rb": spec, "lib/till.rb": "class Till\n  def open? = true\nend\n" });
  write(folder, { ".changeling.yml": "thresholds:\n  Till#open?: 50\nskip_operators: [def]\n" });
  const whole = await judged(folder, QUICK);
  const count = whole.mutations.length + 1;
  const files = Array.from({ length: count }, (_, place) => `${place + 1}.json`);
  for (const [place, file] of files.entries()) {
    await changeling(folder, [...QUICK, "--shard", `${place + 1}/${count}`, "--report", `json:${file}`]);
  }
  const merged = await judged(folder, ["merge", ...files]);
  expect([merged.exitCode, substance(merged.report)]).toEqual([3, substance(whole.report)]);
});
