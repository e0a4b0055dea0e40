import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { changeling, project, write } from "../../support/command.js";
import { gem, statusOf } from "./support.js";

const SOURCE = "class Thing\n  def size = 5\n  def spare = 7\nend\n";
const SIZE = 'RSpec.describe(Thing) { it { File.write("out.txt", "x"); expect(Thing.new.size).to eq(5) } }';

/** `after` saves some files, waits for the run that prints `sign`, and returns a function for that run's report. */
function watch(folder) {
  const watching = changeling(folder, ["watch", "--report", "json"]);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) watching[name].on("data", (chunk) => (output[name] += chunk));
  const after = async (files, sign = /"version"/) => {
    Object.assign(output, { stdout: "", stderr: "" });
    write(folder, files);
    await vi.waitUntil(() => sign.test(output.stdout + output.stderr) && /Watching.*\n$/.test(output.stderr), {
      timeout: 60_000,
    });
    return () => JSON.parse(output.stdout.slice([...output.stdout.matchAll(/\{\s*"version"/g)].at(-1).index));
  };
  const end = async () => {
    process.kill(watching.pid, "SIGINT");
    return (await watching).exitCode;
  };
  return { after, end };
}

it("judges again on each save, and outlives a broken one", async () => {
  const { after, end } = watch(gem(SOURCE, SIZE));
  await after({}, /"uncovered"/);
  await after({ "lib/thing.rb": "class Thing\n  def size = (" }, /lib\/thing.rb:\d+:\d+: error/);
  const spare = "RSpec.describe(Thing) { it { expect(Thing.new.spare).to eq(7) } }";
  const report = await after({ "lib/thing.rb": SOURCE, "spec/spare_spec.rb": spare }, /"outcome": ?"passed"/);
  expect(report().subjects.map(({ score }) => score)).toEqual([100, 100]);
  expect(await end()).toBe(130);
});

it("begins the next boot ahead of a save, and goes on with it only if it has not seen the saved file", async () => {
  // Each boot adds a dot to a file outside the project, and a test's description shows how many there were.
  const boots = join(project({ boots: "" }), "boots");
  const count = () => readFileSync(boots).length;
  const helper = (least) => `BOOT = File.open("${boots}", "a") { _1.write("."); _1.size }
LEAST = ${least}
require "other"
require "thing"`;
  const spec = (check) => `RSpec.describe(Thing) { it(BOOT.to_s) { expect(Thing.new.size).to ${check} } }`;
  const files = {
    ".changeling.yml": `jobs: 1\nwritable: ["${boots}"]`,
    "spec/spec_helper.rb": helper(1),
    "spec/other.rb": "",
  };
  const { after, end } = watch(gem(SOURCE, spec("be >= LEAST"), files));
  await after({});
  let used = 1;
  const save = async (saved) => {
    await vi.waitUntil(() => count() > used, { timeout: 60_000 });
    const waiting = count();
    const { tests, subjects } = (await after(saved))();
    used = Number(tests[0].description.replace("Thing", ""));
    const { mutations } = subjects[0];
    return { resumed: used === waiting, statuses: ["1", "0"].map((it) => statusOf(mutations, `def size = ${it}`)) };
  };

  const source = { "lib/thing.rb": SOURCE.replace("5", "6") };
  expect(await save(source)).toEqual({ resumed: true, statuses: ["alive", "killed"] });
  expect(await save({ "spec/spec_helper.rb": helper(0) })).toEqual({ resumed: false, statuses: ["alive", "alive"] });
  expect(await save({ "spec/thing_spec.rb": spec("eq(6)") })).toEqual({
    resumed: true,
    statuses: ["killed", "killed"],
  });
  await end();
});
