import { beforeAll, describe, expect, it } from "vitest";
import { parse, stringify } from "yaml";
import { loadBaseline } from "../../../src/commands/baseline/baseline.js";
import { changeling, judged, project } from "../../support/command.js";
import { read } from "./support.js";

const FILE = ".changeling-baseline.yml";
const [THING, OTHER] = ["class Thing\n  def on?\n    true\n  end\nend\n", "class Other\n  def idle = nil\nend\n"];
const spec = (check) => `Dir["lib/*.rb"].each { require "./#{_1}" }\nRSpec.describe(Thing) { it("runs") { ${check} } }`;
const FILES = { "lib/thing.rb": THING, "lib/other.rb": OTHER, "spec/thing_spec.rb": spec("Thing.new.on?") };

let first, text, entries;
beforeAll(async () => {
  const folder = project(FILES);
  first = await judged(folder, ["baseline", "-j1"]);
  text = read(folder, FILE);
  entries = parse(text).findings;
});

const withReasons = () => stringify({ version: 1, findings: entries.map((it) => ({ ...it, reason: `${it.hash}!` })) });
const entriesIn = (folder) => parse(read(folder, FILE)).findings;
const of = (expression, list = entries) => list.filter((entry) => entry.expression === expression);

describe("changeling baseline", () => {
  it("writes the alive and uncovered mutations, sorted and with a version, and exits 0", () => {
    const findings = first.mutations.filter(({ status }) => status === "alive" || status === "uncovered");
    expect(new Set(findings.map(({ status }) => status)).size).toBe(2);
    expect(entries.map(({ hash }) => hash).sort()).toEqual(findings.map(({ hash }) => hash).sort());
    const keys = entries.map(({ expression, hash }) => `${expression} ${hash}`);
    expect(keys).toEqual(keys.toSorted());
    expect(parse(text).version).toBe(1);
    expect(first.exitCode).toBe(0);
  });

  it("passes moved and reformatted code, and fails only for a new finding", async () => {
    const moved = "# Moved\n\nclass Thing\n  def on?( ); true end\nend\n";
    const files = { ...FILES, [FILE]: text, "lib/thing.rb": "", "lib/moved.rb": moved };
    const same = await judged(project(files), ["-j1"]);
    expect([same.exitCode, same.report.summary.known, same.report.staleEntries]).toEqual([0, entries.length, []]);

    const grown = project({ ...files, "lib/thing.rb": "class Thing\n  def fresh = nil\nend\n" });
    const { exitCode, stdout } = await changeling(grown, ["-j1"]);
    expect(stdout).toMatch(/The gate failed\. \d+ new findings?\./);
    expect(stdout).not.toContain("evil:Thing#on?");
    expect(exitCode).toBe(1);
  });

  it("reports entries that are killed or gone, then drops them and keeps the others' reasons", async () => {
    const folder = project({
      ...FILES,
      [FILE]: withReasons(),
      "lib/other.rb": "",
      "spec/thing_spec.rb": spec("expect(Thing.new.on?).not_to be(false)"),
    });
    const { report, exitCode } = await judged(folder, ["-j1"]);
    const stale = (why) => report.staleEntries.filter((entry) => entry.why === why);
    expect(stale("killed").map(({ change }) => change)).toEqual(["true → false"]);
    expect(stale("gone").map(({ hash }) => hash)).toEqual(of("Other#idle").map(({ hash }) => hash));
    expect(exitCode).toBe(0);

    await changeling(folder, ["baseline", "-j1"]);
    const left = of("Thing#on?").filter(({ change }) => change !== "true → false");
    expect(left).not.toEqual([]);
    expect(entriesIn(folder)).toEqual(left.map((entry) => ({ ...entry, reason: `${entry.hash}!` })));
  });

  it.each([[["Other"]], [["--ignore-subject", "Thing"]], [["--shard", "1/2"]], [["--skip-operator", "def/empty"]]])(
    "keeps the entries that %j does not look at",
    async (args) => {
      const folder = project({ ...FILES, [FILE]: withReasons() });
      expect((await changeling(folder, ["baseline", "-j1", ...args])).exitCode).toBe(0);
      expect(entriesIn(folder)).toEqual(parse(withReasons()).findings);
    },
  );

  it("exits 3 for unjudged mutations, and keeps their entries", async () => {
    const folder = project({ ...FILES, [FILE]: text, "spec/thing_spec.rb": spec("expect(Thing.new.on?).to be(1)") });
    expect((await changeling(folder, ["baseline", "-j1"])).exitCode).toBe(3);
    expect(read(folder, FILE)).toBe(text);
  });
});

describe("the baseline's file", () => {
  it.each([
    ["a byte order mark and CRLF", () => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", () => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["each entry twice, as a merge can leave it", () => stringify({ findings: [...entries, ...entries] })],
  ])("reads the same with %s", async (_, content) => {
    expect((await loadBaseline(project({ [FILE]: content() }))).entries).toEqual(entries);
  });

  it.each([
    ["a later version", "version: 2\n", /:1.*Unknown version 2/],
    ["a conflict", "findings:\n<<<<<<< HEAD\n  - a\n=======\n  - b\n>>>>>>> main\n", /baseline.yml:\d/],
    ["an entry with no hash", "findings:\n  - expression: A#b\n", /:2.*hash.*Correct it/],
  ])("is refused and left alone for %s", async (_, content, message) => {
    const folder = project({ ...FILES, [FILE]: content });
    const { exitCode, stderr } = await changeling(folder, ["baseline"]);
    expect(stderr).toMatch(message);
    expect([exitCode, read(folder, FILE)]).toEqual([2, content]);
  });
});
