import { expect, it, vi } from "vitest";
import { changeling, write } from "../../support/command.js";
import { gem } from "./support.js";

const SOURCE = "class Thing\n  def size = 5\n  def spare = 7\nend\n";
const SIZE = 'RSpec.describe(Thing) { it { File.write("out.txt", "x"); expect(Thing.new.size).to eq(5) } }';

it("judges again on each save, and outlives a broken one", async () => {
  const folder = gem(SOURCE, SIZE);
  const watching = changeling(folder, ["watch", "--report", "json"]);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) watching[name].on("data", (chunk) => (output[name] += chunk));
  const after = async (files, sign) => {
    Object.assign(output, { stdout: "", stderr: "" });
    write(folder, files);
    await vi.waitUntil(() => sign.test(output.stdout + output.stderr) && /Watching.*\n$/.test(output.stderr), {
      timeout: 60_000,
    });
  };

  await after({}, /"uncovered"/);
  await after({ "lib/thing.rb": "class Thing\n  def size = (" }, /lib\/thing.rb:\d+:\d+: error/);
  const spare = "RSpec.describe(Thing) { it { expect(Thing.new.spare).to eq(7) } }";
  await after({ "lib/thing.rb": SOURCE, "spec/spare_spec.rb": spare }, /"outcome": ?"passed"/);
  const { subjects } = JSON.parse(output.stdout.slice([...output.stdout.matchAll(/\{\s*"version"/g)].at(-1).index));
  expect(subjects.map(({ score }) => score)).toEqual([100, 100]);

  process.kill(watching.pid, "SIGINT");
  expect((await watching).exitCode).toBe(130);
});
