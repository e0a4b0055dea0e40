import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { changeling, judged, project } from "../../support/command.js";
import { gem, statusOf } from "./support.js";

const SOURCE = "class Thing\n  def size = 5\n  def spare = [1, 2, 3].sum\nend\n";
const CHECK = 'it("checks the size") { expect(Thing.new.size).to eq(5) }';

/** No test looks at what `spare` returns, so only a mutation that raises can be killed. */
async function expectTrueVerdicts(examples, culprit, args = [], isFlaky = false) {
  const folder = gem(SOURCE, `RSpec.describe(Thing) do\n${CHECK}\n${examples}\nend`);
  const { report, mutations, exitCode } = await judged(folder, args);
  const numbers = report.subjects[1].mutations.filter(
    ({ operator, diff }) => operator.startsWith("number/") && !/nil/.test(diff),
  );
  expect(numbers.length).toBeGreaterThan(4);
  // Only the culprit reaches `spare`, so if it is flaky, nothing can judge that method.
  const allowed = isFlaky ? ["unjudged"] : ["alive", "uncovered"];
  expect(numbers.map(({ status }) => status).filter((status) => !allowed.includes(status))).toEqual([]);
  expect(statusOf(mutations, "def size = 6")).toBe("killed");
  expect(report.unreliable.map(({ test }) => report.tests[test].description)).toContain(`Thing ${culprit}`);
  expect(exitCode).toBe(isFlaky ? 3 : 1);
  return folder;
}

describe("a test that fails unmutated kills nothing, and is named", () => {
  it.each([2, 5, 9])("when it fails one time in %i", async (period) => {
    const counter = join(project(), "counter");
    await expectTrueVerdicts(
      `it("is flaky") do
        Thing.new.spare
        expect(\`echo >> #{${JSON.stringify(counter)}}; wc -l < #{${JSON.stringify(counter)}}\`.to_i % ${period}).not_to eq(0)
      end`,
      "is flaky",
      ["-j1", "--writable", join(counter, "..")],
      true,
    );
  });

  it("when it needs an earlier test", async () => {
    const examples = `it("prepares") { $ready = true }
      it("needs it") { Thing.new.spare; expect($ready).to be(true) }`;
    const folder = await expectTrueVerdicts(examples, "needs it");
    expect((await changeling(folder)).stdout).toContain("needs it");
  });

  it("when it needs either of two tests around it", () =>
    expectTrueVerdicts(
      `it("prepares") { $ready = true }
      it("needs one") { Thing.new.spare; expect($ready).to be(true) }
      it("prepares too") { $ready = true }`,
      "needs one",
    ));

  it("when jobs clash over a port", async () => {
    const server = createServer().listen(0, "127.0.0.1");
    await new Promise((resolve) => server.once("listening", resolve));
    const { port } = server.address();
    await new Promise((resolve) => server.close(resolve));
    const example = `it("listens") { require "socket"; TCPServer.open("127.0.0.1", ${port}) { sleep 0.03; Thing.new.spare } }`;
    await expectTrueVerdicts(example, "listens", ["-j3"]);
  });

  it("when jobs clash outside their views", () => {
    const outside = project();
    return expectTrueVerdicts(
      `it("takes a lock") do
        locked = system("mkdir ${outside}/lock")
        sleep 0.05
        system("rmdir ${outside}/lock") if locked
        Thing.new.spare
        expect(locked).to be(true)
      end`,
      "takes a lock",
      ["-j2", "--writable", outside],
    );
  });
});

it("lets jobs use a file of one name at once", async () => {
  const example = `it("uses a file") do
    File.write("scratch.txt", $$.to_s)
    sleep 0.03
    Thing.new.spare
    expect(File.read("scratch.txt")).to eq($$.to_s)
  end`;
  const { report, mutations } = await judged(gem(SOURCE, `RSpec.describe(Thing) { ${example} }`), [
    "Thing#spare",
    "-j3",
  ]);
  expect([statusOf(mutations, "def spare = [1, 2, 4].sum"), report.unreliable]).toEqual(["alive", []]);
});

it("still counts the kill of a test that needs its place in the order", async () => {
  const spec = `RSpec.describe(Thing) do
    it("prepares") { $ready = true }
    it("checks") { expect([$ready, Thing.new.size]).to eq([true, 5]) }
  end`;
  const { mutations, stderr } = await judged(gem(SOURCE, spec), ["Thing#size", "--confirm-below", "0"]);
  expect(statusOf(mutations, "def size = 6")).toBe("killed");
  expect(stderr).toMatch(/thing_spec.rb\[1:2\] fails alone, but passes if \S+\[1:1\] has run before it/);
});
