import { execa } from "execa";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { dispatch } from "../../../src/cli/dispatch.js";
import { runOptions, settingsFrom } from "../../../src/cli/options.js";
import { ALL_KEYS, flagNames } from "../../../src/config/keys.js";
import { changeling, COMMAND, copyOf, project, ROOT } from "../../support/command.js";

async function settings(line) {
  let found;
  const file = { options: (yargs) => runOptions(yargs), handler: (argv) => void (found = settingsFrom(argv)) };
  await dispatch([["run [expressions..]", "", async () => file]], line.split(" "));
  return JSON.parse(JSON.stringify(found));
}

it.each([
  ["Book", { expressions: ["Book"] }],
  ["run Book Book#[]", { expressions: ["Book", "Book#[]"] }],
  ["-I lib A -I src B -r book C", { includes: ["lib", "src"], requires: ["book"], expressions: ["A", "B", "C"] }],
  ["-Ilib -rbook -j2 --include=src", { includes: ["lib", "src"], requires: ["book"], jobs: 2 }],
  ["--fail-fast Book --no-cache", { failFast: true, cache: false, expressions: ["Book"] }],
  ["--use minitest --integration rspec --usage opensource", { integration: "rspec" }],
  ["--integration-argument --seed --integration-argument 007", { integrationArguments: ["--seed", "007"] }],
  ["--integration-argument -rhelper", { integrationArguments: ["-rhelper"] }],
  ["--env A=b=c --env D= Book", { env: { A: "b=c", D: "" }, expressions: ["Book"] }],
  ["--since 1e345 --timeout .5 --min-score 0", { since: "1e345", timeout: 0.5, minScore: 0 }],
  ["A -- -odd.rb", { expressions: ["A", "-odd.rb"] }],
])("reads `%s`", async (line, expected) => {
  expect(await settings(line)).toEqual(expected);
});

describe("the command", () => {
  const book = copyOf("book");

  it("prints its version", async () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect(await changeling(book, ["--version"])).toMatchObject({ exitCode: 0, stdout: version, stderr: "" });
  });

  it("has help with its commands, every flag and examples", async () => {
    const { exitCode, stdout } = await changeling(book, ["--help"]);
    expect(exitCode).toBe(0);
    const flags = ALL_KEYS.flatMap(([, key]) => flagNames(key)).map((name) => `-${name}`);
    for (const part of ["changeling subjects", "changeling init", "Examples:", ...flags])
      expect(stdout).toContain(part);
  });

  it.each([
    [["--fail-fats"], "Unknown flag --fail-fats. Did you mean --fail-fast?\n`changeling --help` shows the usage."],
    [["-j", "0", "--env", "A"], /^--env must be .*, not "A".\n--jobs must be a whole number from 1 to 1024, not 0.$/],
    [["--jobs"], "Not enough arguments following: jobs"],
    [["--use", "rspek"], "Did you mean rspec?"],
    [["subjcts"], "Did you mean the command `changeling subjects`?"],
    [
      ["Boook*"],
      /^No subject matches Boook\*. Did you mean Book\*\?\nLooked in lib\/ \(2 files\). `changeling subjects` lists them all.$/,
    ],
  ])("refuses %j with exit 2", async (args, message) => {
    const { exitCode, stdout, stderr } = await changeling(book, args);
    expect([exitCode, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("is quiet when its reader stops early", async () => {
    const methods = Array.from({ length: 3000 }, (_, index) => `def a${index}; end\n`).join("");
    const pipe = ["-c", 'set -o pipefail; "$0" "$1" subjects --json | head -1', process.execPath, COMMAND];
    const result = await execa("bash", pipe, { cwd: project({ "lib/a.rb": methods }), reject: false });
    expect(result).toMatchObject({ exitCode: 0, stdout: "[", stderr: "" });
  });
});

describe("changeling subjects", () => {
  const root = project({
    "lib/a.rb": "class A\n  private def read(path) = path && File.read(path)\nend\n",
    "lib/b\u001b[2J.rb": "class B\n  def b; foo++; end\nend\n",
  });

  it("describes each subject in JSON, from any folder of the project", async () => {
    const { stdout, stderr } = await changeling(join(root, "lib"), ["subjects", "a.rb", "--json"]);
    const hash = expect.stringMatching(/^[0-9a-f]{16}$/);
    const place = { expression: "A#read", kind: "method", file: "lib/a.rb", line: 2, visibility: "private" };
    expect(JSON.parse(stdout)).toEqual([
      { ...place, complexity: 2, concerns: ["files"], fingerprint: hash, shape: hash },
    ]);
    expect(stderr).toBe("");
  });

  it("prints a table, going on past a broken file, and needs no Ruby", async () => {
    const { exitCode, stdout, stderr } = await changeling(root, ["subjects"], { env: { PATH: "" } });
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(/^Subject .*\nA#read +method +private +2 +lib\/a.rb:2 +files\nB#b /);
    expect(stderr).toMatch(/\.rb:2:\d+: error: /);
    expect(stdout + stderr).not.toContain("\u001b");
  });
});

describe("changeling init", () => {
  it("writes what it detects, and never overwrites", async () => {
    const root = copyOf("book");
    const written = () => readFileSync(join(root, ".changeling.yml"), "utf8");
    expect((await changeling(join(root, "spec"), ["init"])).stdout).toContain("Wrote ../.changeling.yml");
    const text = written();
    expect(text).toMatch(/^version: 1\nincludes:\n {2}- lib\nintegration: rspec\n/);
    expect(await changeling(root, ["init", "--use", "minitest"])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("exists already"),
    });
    expect(written()).toBe(text);
  });

  it("carries over a config of the mutant gem", async () => {
    const root = copyOf("book", { "config/mutant.yml": "jobs: 3\nmatcher:\n  subjects: [Book.of]\n" });
    expect((await changeling(root, ["init"])).stdout).toMatch(/jobs: 3\nselect: description\n/);
    expect((await changeling(root, ["subjects"])).stdout).toMatch(/^Subject .*\nBook.of .*$/);
  });
});
