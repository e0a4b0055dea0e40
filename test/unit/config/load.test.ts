import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { usableCores } from "../../../src/config/cores.js";
import { loadConfig } from "../../../src/config/load.js";
import { project } from "../../support/command.js";

beforeEach(() => void ["BUNDLE_GEMFILE", "MUTANT_JOBS"].forEach((name) => vi.stubEnv(name, undefined)));
afterEach(() => void vi.unstubAllEnvs());

const withFile = (text, flags = {}) => loadConfig(flags, project({ ".changeling.yml": text }));

describe(".changeling.yml", () => {
  const text =
    "jobs: 3\nfail_fast: true\nrequires: [a]\nincludes: [b]\nexpressions: [Café]\nenv:\n  A: 1\n  B: x\nnoise:\n  memo: false\nseed:\n";
  const expected = { jobs: 3, failFast: true, expressions: ["Café"], env: { A: "1", B: "x" }, seed: null };

  it.each([
    ["plain", text],
    ["with a BOM and CRLF", `\ufeffversion: 1\n${text}`.replaceAll("\n", "\r\n")],
    ["in UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["in Latin-1", Buffer.from(text, "latin1")],
  ])("is read %s", async (_, saved) => {
    expect(await withFile(saved)).toMatchObject({
      ...expected,
      noise: { logging: true, sorbet: true, memo: false, wording: true },
    });
  });

  it("may be empty", async () => {
    expect(await withFile("# nothing\n")).toMatchObject({
      jobs: usableCores(),
      select: "coverage",
      cache: true,
    });
  });

  it("gives way to flags, which add to some lists", async () => {
    const flags = { jobs: 1, failFast: false, requires: ["c"], includes: ["d"], expressions: ["B"], env: { B: "y" } };
    expect(await withFile(text, flags)).toMatchObject({
      ...flags,
      requires: ["a", "c"],
      includes: ["d", "b"],
      env: { A: "1", B: "y" },
    });
  });

  it.each([
    ["version: 1\njob: 2", ":2:1: Unknown key job. Did you mean jobs?"],
    ["use: rspec", ":1:1: Unknown key use. Did you mean integration?"],
    ["fail-fast: true", "Did you mean fail_fast?"],
    ["__proto__: 1", ":1:1: Unknown key __proto__. The keys are: version, expressions,"],
    ["\njobs: many", ':2:1: jobs must be a whole number from 1 to 1024, not "many".'],
    ["select: covrage", 'not "covrage". Did you mean coverage?'],
    ["requires:\n  - a\n  - [b]", ":3:5: requires must be a list of texts, none empty, not a list."],
    ["noise:\n  memo: true\n  loging: false", /:3:3: noise must be .*Did you mean logging\?/],
    ["thresholds:\n  Foo*: 120", /:2:3: thresholds must be .* not 120/],
    ["jobs: 0\ntimeout: -1", /:1:1: jobs .*\n.changeling.yml:2:1: timeout/],
    ["version: 2\nnovelty: 1", ":1:1: Unknown version 2."],
    ["jobs: 1\njobs: 2", ":2:1: This is not valid YAML."],
    ["a: 1\nrequires: [a", /:2:\d+: This is not valid YAML/],
    ["a: 1\nexpressions: [*Foo]", /This is not valid YAML/],
    ["- a", ":1:1: Expected keys with values"],
    ["after_fork: none.rb", "Found no file none.rb"],
  ])("refuses %j", async (bad, message) => {
    await expect(withFile(bad)).rejects.toThrow(message);
  });

  it("is refused past its limit", async () => {
    await expect(withFile("#".repeat(2 ** 21))).rejects.toThrow("over its limit of 1 MB");
  });
});

describe("a config of the mutant gem", () => {
  const text = `usage: opensource
includes: [src]
requires: [shop]
environment_variables: { A: b }
integration: { name: minitest, arguments: [--seed, 0] }
jobs: 3
fail_fast: true
matcher: { subjects: ["Shop*"], ignore: ["Shop#a"] }
mutation:
  timeout: 1.5
  operators: full
  ignore_patterns: ["send{selector=log}"]
reqires: [a]
`;

  it.each([".mutant.yml", "config/mutant.yml", "mutant.yml"])("is read from %s", async (file) => {
    const warnings = [];
    expect(await loadConfig({}, project({ [file]: text }), (warning) => warnings.push(warning))).toMatchObject({
      includes: ["src"],
      requires: ["shop"],
      env: { A: "b" },
      integration: "minitest",
      integrationArguments: ["--seed", "0"],
      jobs: 3,
      failFast: true,
      expressions: ["Shop*"],
      ignoreSubjects: ["Shop#a"],
      timeout: 1.5,
      operators: "full",
      select: "description",
    });
    expect(warnings).toEqual([
      expect.stringContaining(`${file}:1:1: usage has no effect`),
      expect.stringMatching(/:12:3: mutation.ignore_patterns has no effect.*Use `ignore`/),
      expect.stringMatching(/:13:1: reqires .*Did you mean requires\?/),
    ]);
  });

  it("is not read beside ours", async () => {
    const config = await loadConfig({}, project({ ".mutant.yml": text, ".changeling.yml": "" }));
    expect(config).toMatchObject({ requires: [], select: "coverage" });
  });

  it("has its faults placed", async () => {
    const folder = project({ "mutant.yml": "integration: rspec\nmutation:\n  timeout: soon" });
    await expect(loadConfig({}, folder)).rejects.toThrow(
      "mutant.yml:3:3: mutation.timeout must be a number of seconds",
    );
  });

  it("gives way to MUTANT_JOBS, and that to --jobs", async () => {
    const folder = project({ "mutant.yml": "jobs: 3" });
    vi.stubEnv("MUTANT_JOBS", "5");
    expect([(await loadConfig({}, folder)).jobs, (await loadConfig({ jobs: 7 }, folder)).jobs]).toEqual([5, 7]);
    vi.stubEnv("MUTANT_JOBS", "lots");
    await expect(loadConfig({}, folder)).rejects.toThrow("MUTANT_JOBS must be a whole number");
  });
});
