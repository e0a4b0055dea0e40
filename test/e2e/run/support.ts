import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { project } from "../../support/command.js";

/** A project with one source file and one spec file. */
export function gem(source, spec, files = {}) {
  return project({
    ".rspec": "--require spec_helper\n",
    "lib/thing.rb": source,
    "spec/spec_helper.rb": 'require "thing"\n',
    "spec/thing_spec.rb": spec,
    ...files,
  });
}

/** The same, where no finding is confirmed just because the suite is short. */
export const longSuite = (source, spec, files = {}) =>
  gem(source, spec, { ".changeling.yml": "confirm_below: 0\n", ...files });

/** The lines that a mutation puts in, or "" if it only takes some out. */
export function added(mutation) {
  const lines = mutation.diff.split("\n").filter((line) => line.startsWith("+"));
  return lines.map((line) => line.slice(1).trim()).join("\n");
}

export function statusOf(mutations, line) {
  const found = mutations.filter((mutation) => added(mutation) === line);
  if (found.length !== 1)
    throw new Error(`${found.length} mutations give ${line}:\n${mutations.map(added).join("\n")}`);
  return found[0].status;
}

export const isKill = (status) => ["killed", "timeout", "crashed"].includes(status);

/** Each mutation's id, and whether it counts as killed. */
export function verdicts(mutations) {
  return Object.fromEntries(mutations.map(({ id, status }) => [id, isKill(status) ? "killed" : status]));
}

/** Empty once the process is gone. */
export function procFile(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "latin1");
  } catch {
    return "";
  }
}

/** The processes that have this variable in their environment. */
export function processesWith(marker) {
  if (process.platform === "darwin") {
    const lines = execFileSync("ps", ["-AEww", "-o", "pid=,command="], { maxBuffer: Infinity }).toString().split("\n");
    return lines.filter((line) => line.includes(marker)).map((line) => parseInt(line));
  }
  const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  return pids.filter((pid) => procFile(pid, "environ").includes(marker)).map(Number);
}
