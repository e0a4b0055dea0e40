import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { parse } from "yaml";
import * as library from "../../../src/index.js";
import { changeling, copyOf, judged, ROOT } from "../../support/command.js";

const recorded = (name) => readFileSync(join(ROOT, "test/projects/release-1", name), "utf8");
const oldReport = JSON.parse(recorded("report.json"));
const oldInterface = JSON.parse(recorded("interface.json"));

const mutationsOf = (report) => report.subjects.flatMap((subject) => subject.mutations);
const verdictsOf = (report) => mutationsOf(report).map(({ id, hash, status, known }) => ({ id, hash, status, known }));

/** The path of every field, such as `.subjects[].mutations[].id`. */
function fieldPaths(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => fieldPaths(item, `${path}[]`));
  if (value === null || typeof value !== "object") return [];
  return Object.entries(value).flatMap(([key, field]) => [`${path}.${key}`, ...fieldPaths(field, `${path}.${key}`)]);
}

function missingFrom(present, expected) {
  return [...new Set(expected)].filter((item) => !present.includes(item));
}

describe("a project that release 1 set up", () => {
  let folder, result, newReport;
  beforeAll(async () => {
    folder = copyOf("release-1");
    result = await changeling(folder);
    expect(result.stdout, result.stderr).toContain("The gate");
    newReport = JSON.parse(readFileSync(join(folder, "new-report.json"), "utf8"));
  });

  it("has every key of its config read", async () => {
    const keys = Object.entries(parse(recorded(".changeling.yml"))).filter(([key]) => key !== "version");
    const camelCase = (key) => key.replace(/_(\w)/g, (_, letter) => letter.toUpperCase());
    const settings = Object.fromEntries(keys.map(([key, value]) => [camelCase(key), value]));
    const warnings = [];
    const config = await library.loadConfig({}, folder, (warning) => warnings.push(warning));
    expect(config).toMatchObject({ ...settings, includes: [...settings.includes, "lib"] });
    expect(warnings).toEqual([]);
  });

  it("runs with that config", () => {
    expect(newReport.settings).toMatchObject(oldReport.settings);
    expect(newReport.seed).toBe(oldReport.seed);
    expect(newReport.tests).toMatchObject(oldReport.tests);
    expect(mutationsOf(newReport).map(({ operator }) => operator)).toContain("pages/hundred");
  });

  it("passes the gate by its baseline, in which every entry still applies", () => {
    expect(result.exitCode).toBe(0);
    expect(newReport.summary.known).toBe(parse(recorded(".changeling-baseline.yml")).findings.length);
    expect(newReport.staleEntries).toEqual([]);
  });

  it("fails the gate without its baseline", async () => {
    const bare = copyOf("release-1");
    rmSync(join(bare, ".changeling-baseline.yml"));
    expect((await changeling(bare)).exitCode).toBe(1);
  });

  it("gets the same mutation IDs and verdicts", () => {
    expect(verdictsOf(newReport)).toEqual(verdictsOf(oldReport));
  });

  it("gets a report with every field of the old one", () => {
    expect(missingFrom(fieldPaths(newReport), fieldPaths(oldReport))).toEqual([]);
  });

  it("has its old report read whole by merge", async () => {
    const { exitCode, report } = await judged(copyOf("release-1"), ["merge", "report.json"]);
    expect(exitCode).toBe(0);
    expect(report).toMatchObject(oldReport);
  });
});

describe("the interface of release 1", () => {
  it.concurrent.each(Object.entries(oldInterface.commands))("keeps %s and its flags", async (command, flags) => {
    const { stdout } = await changeling(ROOT, [command, "--help"]);
    // An unknown command would be taken for an expression, and get the help of `run`.
    expect(stdout).toMatch(new RegExp(`^changeling ${command}\\b`));
    const listed = Array.from(stdout.matchAll(/^ {2,6}(-[\w-]+(?:, -[\w-]+)*)/gm), ([, names]) => names.split(", "));
    expect(missingFrom(listed.flat(), flags)).toEqual([]);
  });

  it("keeps the library's exports", () => {
    expect(missingFrom(Object.keys(library), oldInterface.exports)).toEqual([]);
  });
});
