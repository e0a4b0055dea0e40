import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { Cache } from "../../../src/engine/cache/cache.js";
import { loadedDigest } from "../../../src/engine/cache/inputs.js";
import { Log } from "../../../src/engine/cache/log.js";
import { Snapshot } from "../../../src/engine/workers/sandbox/snapshot.js";
import { project, write } from "../../support/command.js";

const TASK = {
  subject: { subject: { expression: "A#b", file: { source: { path: "lib/a.rb" } } } },
  mutation: { mutation: { hash: "1" } },
};
const PLANNER = { mayKill: () => true };

async function cacheOf(root, { settings = {}, tests = ["one", "two"] } = {}) {
  const config = await loadConfig(settings, root);
  const workspace = {
    config,
    sandbox: { level: "copy" },
    snapshot: new Snapshot(project(), config, new Map(), [], false),
  };
  const cache = new Cache({ config }, workspace, "3.1.2", { tests: tests.map((id) => ({ id })), files: [], seed: 1 });
  cache.learn({ knowledge: { lazyFiles: [] } });
  return cache;
}

async function withKill() {
  const root = project({ "lib/a.rb": 'ENV["SIZE"]', "data/b.txt": "b" });
  (await cacheOf(root)).remember(TASK, PLANNER, { status: "killed", by: 1 });
  return root;
}

afterEach(() => vi.unstubAllEnvs());

it.each([
  ["nothing", () => {}, {}, true],
  [
    "a log, a report and the baseline",
    (root) => write(root, { "log/a.log": "", "out.json": "", ".changeling-baseline.yml": "" }),
    { reports: ["json:out.json"] },
    true,
  ],
  ["a variable that nothing names", () => vi.stubEnv("COLOUR", "red"), {}, true],
  ["the number of jobs", () => {}, { jobs: 7 }, true],
  ["a data file", (root) => write(root, { "data/b.txt": "c" }), {}, false],
  ["which files there are", (root) => write(root, { "data/c.txt": "" }), {}, false],
  ["a variable that the project names", () => vi.stubEnv("SIZE", "3"), {}, false],
  ["the time zone", () => vi.stubEnv("TZ", "JST-9"), {}, false],
  ["the time limit", () => {}, { timeout: 9 }, false],
])("after a change of %s", async (_, change, settings, holds) => {
  const root = await withKill();
  change(root);
  expect((await cacheOf(root, { settings })).lookUp(TASK, PLANNER)).toEqual({
    verdict: { status: "killed", by: 1 },
    holds,
  });
});

it("follows a killer to its new place, and drops a kill whose killer is gone or unreliable", async () => {
  const root = await withKill();
  expect((await cacheOf(root, { tests: ["two"] })).lookUp(TASK, PLANNER).verdict.by).toBe(0);
  expect((await cacheOf(root, { tests: ["one"] })).lookUp(TASK, PLANNER)).toBeUndefined();
  expect((await cacheOf(root)).lookUp(TASK, { mayKill: () => false })).toBeUndefined();
});

it("forgets a verdict that is withdrawn", async () => {
  const root = await withKill();
  (await cacheOf(root)).remember(TASK, PLANNER, undefined);
  expect((await cacheOf(root)).lookUp(TASK, PLANNER)).toBeUndefined();
});

it("minds a loaded file outside the project, also in a folder named integrations", () => {
  const outside = project({ "integrations/bank.rb": "FEE = 1" });
  const before = loadedDigest([join(outside, "integrations/bank.rb")]);
  write(outside, { "integrations/bank.rb": "FEE = 2" });
  expect(loadedDigest([join(outside, "integrations/bank.rb")])).not.toBe(before);
});

it("reads past a damaged line of its log", () => {
  const root = project();
  const log = new Log(root);
  log.append([1]);
  const folder = join(root, ".changeling/cache");
  appendFileSync(join(folder, readdirSync(folder)[0]), "checksum 2\n");
  log.append([3]);
  expect([...new Log(root).read()]).toEqual([1, 3]);
});
