import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { changeling, judged } from "../../support/command.js";
import { added, gem } from "./support.js";

const SOURCE = "class Thing\n  def size = 5\n  def spare = 7 # changeling:disable\nend";
const SPEC = 'RSpec.describe(Thing) { it { raise ENV.fetch("TOKEN") unless [5, 6].include?(subject.size) } }';
const SECRET = ["--env", "TOKEN=hunter2"];

it("gives each step of each mutation with its reason, tests and time, and no secret", async () => {
  const folder = gem(SOURCE, SPEC);
  const flags = [...SECRET, "--log", "steps.log"];
  const { stderr, mutations } = await judged(folder, [...flags, "--verbose"]);
  const log = () => readFileSync(join(folder, "steps.log"), "utf8");
  const stepsOf = (size) => {
    const { id } = mutations.find((it) => added(it) === `def size = ${size}`);
    return log()
      .split("\n")
      .flatMap((line) => line.split(` ${id} `)[1] ?? []);
  };
  expect(`${stderr}\n`).toBe(log());
  expect(stepsOf(4).slice(-3)).toEqual([
    expect.stringMatching(/^batch: the mutation by swap, 1 test \(.*\[1:1\]\): failed \(.*\), \d+ ms\. A few tests/),
    "killed: killed (./spec/thing_spec.rb[1:1]). The failure is the mutation's doing.",
    expect.stringMatching(/^verdict: killed, in \d+ ms$/),
  ]);
  expect(stepsOf(6).at(-2)).toMatch(/^survived: alive/);
  expect(log()).not.toContain("hunter2");

  await judged(folder, flags);
  expect(stepsOf(4)).toEqual(["verdict: killed, from the cache"]);
});

it("shows the steps in explain, for any status", async () => {
  const folder = gem(SOURCE, SPEC);
  const { mutations } = await judged(folder, SECRET);
  const explained = async (status) =>
    (await changeling(folder, ["explain", mutations.find((it) => it.status === status).id])).stdout;
  expect(await explained("killed")).toMatch(/^Steps:\n- batch: .*\n- killed: /m);
  expect(await explained("alive")).toMatch(/^- survived: alive/m);
  expect(await explained("ignored")).toMatch(/^Steps:\n- none/m);
});

it.each(["lib", "lib/thing.rb"])("refuses to write the log to %s", async (path) => {
  const folder = gem(SOURCE, SPEC);
  const { exitCode, stderr } = await changeling(folder, ["--log", path]);
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/^Cannot write --log lib.*Name another/)]);
  expect(readFileSync(join(folder, "lib/thing.rb"), "utf8")).toBe(SOURCE);
});
