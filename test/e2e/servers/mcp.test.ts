import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { execa } from "execa";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { changeling, COMMAND, project, write } from "../../support/command.js";
import { BOUNDARY, leftIn, shelf, spec } from "./support.js";

const PATIENT = { timeout: 280_000 };
const NAMES_BOOT = 'it("boot #{BOOT}") { expect(BOOT).to be_positive }';

async function connect(cwd) {
  const client = new Client({ name: "test", version: "1" });
  const faults = [];
  client.onerror = (error) => faults.push(error.message);
  const args = [COMMAND, "mcp"];
  const env = { ...process.env };
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args, cwd, env, stderr: "ignore" }),
    PATIENT,
  );
  onTestFinished(() => client.close());
  const call = async (name, input = {}, options = {}) => {
    const { content, isError } = await client.callTool({ name, arguments: input }, undefined, {
      ...PATIENT,
      ...options,
    });
    return `${isError ? "ERROR " : ""}${content[0].text}`;
  };
  return { client, call, faults };
}

const gapOf = (text, expression) =>
  text
    .split("\n")
    .find((line) => line.includes(expression))
    .match(/gap:\S+/)[0];

it("takes a client through the loop, on boots that began ahead of its calls", async () => {
  // Each boot adds a dot to a file outside the project, and a test's description shows how many there were.
  const boots = join(project({ boots: "" }), "boots");
  const root = shelf({
    ".rspec": "--require boot",
    "spec/boot.rb": `BOOT = File.open("${boots}", "a") { _1.write("."); _1.size }\nrequire "later"\nrequire "shelf"`,
    "spec/later.rb": "",
    "spec/shelf_spec.rb": spec(NAMES_BOOT),
    "noisy.mjs": 'console.log("not JSON"); export default {};',
  });
  const config = readFileSync(join(root, ".changeling.yml"), "utf8");
  write(root, { ".changeling.yml": `${config}writable: ["${boots}"]\nplugins: [./noisy.mjs]\n` });
  const lastBoot = () => {
    const { tests } = JSON.parse(readFileSync(join(root, ".changeling/last-run.json"), "utf8"));
    return Math.max(...tests.map(({ description }) => Number(/boot (\d+)/.exec(description)?.[1] ?? 0)));
  };
  const { client, call, faults } = await connect(root);
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(["run", "list_gaps", "explain", "judge_again", "accept"]);
  expect(tools[4].description).toContain("Never accept a finding in order to pass");
  expect(tools[4].inputSchema.required).toEqual(["ids", "reason"]);

  const progress = [];
  const first = await call("run", {}, { onprogress: (it) => progress.push(it) });
  expect(first).toContain("2 new gaps");
  expect(first).toContain('+ def label(size) = ["📚é", size >= 2]');
  expect(progress.map((it) => it.progress)).toEqual(progress.map((_, at) => at + 1));
  expect(progress.map((it) => it.message).join("\n")).toContain("Judging: ");
  expect(await call("list_gaps")).toBe(first);
  const [label, lamp] = [gapOf(first, "Shelf#label"), gapOf(first, "Lamp#bright?")];

  expect(await call("judge_again", { ids: [lamp] })).toMatch(/^Judged 2 mutations again: 0 killed, 2 alive\.[^]*Lamp#/);
  await vi.waitUntil(() => readFileSync(boots).length > lastBoot(), PATIENT);
  const waiting = readFileSync(boots).length;
  write(root, { "spec/shelf_spec.rb": spec(`${BOUNDARY}\n${NAMES_BOOT}`) });
  const closed = await call("judge_again", { ids: [label] });
  expect(closed).toMatch(/^Judged 2 mutations again: 2 killed, 0 alive\.[^]*now has 1 new gap/);
  expect(lastBoot()).toBe(waiting);

  expect(await call("explain", { ids: [lamp] })).toContain("`watts` equal to 5");
  expect(await call("accept", { ids: [lamp], reason: " " })).toMatch(/^ERROR The reason is empty/);
  expect(await call("accept", { ids: [lamp], reason: "Any bulb will do" })).toMatch(/^Accepted 2 findings/);
  expect(await call("list_gaps")).toContain("0 new gaps, and 1 in the baseline");
  expect((await changeling(root, ["gaps"])).stdout).toContain("0 gaps with 0 findings, and 1 more gap in the baseline");

  write(root, { "lib/lamp.rb": "class Lamp\nend\n" });
  expect(await call("judge_again", { ids: [lamp] })).toMatch(/^ERROR Gone, .*Nothing that you named is left/s);
  expect(faults).toEqual([]);
});

it("gives errors as results, and goes on", async () => {
  const root = shelf();
  const { call } = await connect(root);
  expect(await call("list_gaps")).toBe("ERROR No run is saved yet. Call run first.");
  expect(await call("run", { expressions: ["Shelv"] })).toMatch(/^ERROR No subject matches Shelv/);
  expect(await call("run", { expression: "Shelf" })).toMatch(/^ERROR .*expression/s);
  expect(await call("accept", { ids: ["gap:12345"] })).toMatch(/^ERROR .*reason/s);
  write(root, { ".changeling.yml": "jobs: many" });
  expect(await call("run")).toMatch(/^ERROR .*jobs/s);
});

it("ends a cancelled run without saving it, and leaves nothing when its client goes during another", async () => {
  const [scratch, marks] = [project(), join(project({ marks: "" }), "marks")];
  const root = shelf({ "spec/shelf_spec.rb": `File.write("${marks}", ".", mode: "a")\nsleep` });
  const options = { cwd: root, env: { TMPDIR: scratch }, reject: false };
  const server = execa(process.execPath, [COMMAND, "mcp", "--writable", marks, "--timeout", "600"], options);
  onTestFinished(() => void server.kill());
  const send = (message) => server.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  const booted = (times) => vi.waitUntil(() => readFileSync(marks).length >= times, PATIENT);
  const clientInfo = { name: "test", version: "1" };
  send({ id: 1, method: "initialize", params: { protocolVersion: "2025-06-18", capabilities: {}, clientInfo } });
  await once(server.stdout, "data");

  for (const id of [2, 3]) send({ id, method: "tools/call", params: { name: "run", arguments: {} } });
  await booted(1);
  expect(await leftIn(scratch)).not.toEqual([]);
  send({ method: "notifications/cancelled", params: { requestId: 2 } });
  await booted(2);
  server.stdin.end();
  const { exitCode, stdout } = await server;
  expect({ exitCode, answered: stdout.split("\n").map((line) => JSON.parse(line).id) }).toEqual({
    exitCode: 0,
    answered: [1],
  });
  expect(await leftIn(scratch)).toEqual([]);
  expect((await changeling(root, ["gaps"])).stderr).toContain("No run is saved");
});
