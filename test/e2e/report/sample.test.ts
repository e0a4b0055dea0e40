import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { changeling, copyOf, judged } from "../../support/command.js";

const ARGS = ["-j1", "Book#thick?", "Book#add_page"];
const judgedIds = ({ mutations }) => mutations.filter(({ status }) => status !== "pending").map(({ id }) => id);

describe("a run of only some mutations", () => {
  const folder = copyOf("book");
  const read = (name) => readFileSync(join(folder, name), "utf8");

  it("gives the interval in each report, and the same sample from shards", async () => {
    const formats = ["text", "markdown", "html", "sarif", "junit"];
    const args = [...ARGS, "--sample", "4", "--min-score", "0"];
    const reports = formats.flatMap((format) => ["--report", `${format}:.changeling/${format}`]);
    const whole = await judged(folder, [...args, ...reports]);
    const { estimate, mutations } = whole.report.summary;
    expect(whole.exitCode).toBe(0);
    expect(judgedIds(whole)).toHaveLength(4);
    expect(estimate).toMatchObject({ sampled: 4, of: mutations, confidence: 95 });

    const interval = `${estimate.low.toFixed(2)}% to ${estimate.high.toFixed(2)}%`;
    const sentence = `This run judged 4 of ${mutations} mutations. With 95% confidence, the score of all is from ${interval}.`;
    expect(whole.stderr).toContain(`The gate passed. ${sentence}`);
    expect(read(".changeling/text")).toContain(`Estimate:        ${interval} (95% confidence)`);
    for (const format of ["text", "markdown", "html", "sarif"]) {
      expect(read(`.changeling/${format}`)).toContain(sentence);
    }
    expect(read(".changeling/junit")).toMatch(/<skipped message=".*With 95% confidence/);

    const files = [".changeling/1.json", ".changeling/2.json"];
    for (const [at, file] of files.entries()) {
      await changeling(folder, [...args, "--shard", `${at + 1}/2`, "--report", `json:${file}`]);
    }
    const merged = await judged(folder, ["merge", ...files]);
    expect(judgedIds(merged)).toEqual(judgedIds(whole));
    expect(merged.report.summary.estimate).toEqual(estimate);
  });

  it("keeps the known findings that it did not judge, and passes no gate with nothing judged", async () => {
    await changeling(folder, ["baseline", ...ARGS]);
    const known = read(".changeling-baseline.yml");
    expect(known).toContain("expression: Book#thick?");

    const sampled = await changeling(folder, ["baseline", ...ARGS, "--sample", "1"]);
    expect(sampled.stdout).toMatch(/0 dropped as killed or gone\)\. \d+ mutations were not judged/);
    const late = await changeling(folder, ["baseline", ...ARGS, "--time-budget", "0.001s", "--no-cache"]);
    expect(late.stdout).toContain("ran out before a sample was judged");
    expect(late.exitCode).toBe(3);
    expect(read(".changeling-baseline.yml")).toBe(known);
  });

  it("has only mutations of the default set under --operators core, and keeps the other known findings", async () => {
    const known = read(".changeling-baseline.yml");
    const all = await judged(folder, [...ARGS, "--dry-run"]);
    const core = await judged(folder, ["baseline", ...ARGS, "--operators", "core"]);
    expect(all.mutations.map(({ id }) => id)).toEqual(expect.arrayContaining(judgedIds(core)));
    expect(core.report.subjects.map(({ mutations }) => mutations.length)).toEqual([6, 6]);
    expect(read(".changeling-baseline.yml")).toBe(known);
  });
});
