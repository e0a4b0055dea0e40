// Runs the product in the current folder until it has a number of verdicts, and writes what that took to measured.json.
import { writeFileSync } from "node:fs";
import { loadConfig } from "../../src/config/load.js";
import { deliver } from "../../src/report/deliver.js";
import { reportOf } from "../../src/report/from-state.js";
import { targetsOf } from "../../src/report/targets.js";
import { run } from "../../src/distributed/run.js";
import { cpuSeconds } from "../cpu.js";

const [jobs, enough] = process.argv.slice(2).map(Number);
const config = await loadConfig({ jobs, reports: ["json:report.json"] }, process.cwd(), () => {});
const stop = new globalThis.AbortController();
const marks = {};
const verdicts = [];

function mark(name) {
  const { user, system } = process.cpuUsage();
  marks[name] ??= { wall: process.uptime(), cpu: cpuSeconds(process.pid), node: (user + system) / 1e6 };
}

function onEvent(event) {
  if (event.type === "start") mark("prepared");
  if (event.type === "phase") mark(event.phase);
  if (event.type !== "verdict" || stop.signal.aborted) return;
  const { subject, mutation } = event;
  verdicts.push({ kind: subject.subject.kind, verdict: mutation.verdict, seconds: mutation.seconds });
  if (verdicts.length === 1) mark("first");
  if (verdicts.length < enough) return;
  mark("last");
  stop.abort();
}

const state = await run(config, { onEvent, signal: stop.signal });
const report = reportOf(state);
await deliver(report, config, targetsOf(config.reports, config.root));
mark("reported");
writeFileSync(
  "measured.json",
  JSON.stringify({
    marks,
    mutations: report.summary.mutations,
    tests: report.tests.length,
    timings: report.timings,
    megabytes: process.resourceUsage().maxRSS / 1024,
    verdicts: verdicts.map(({ verdict: { status, confirmed }, ...rest }) => ({ ...rest, status, confirmed })),
  }),
);
