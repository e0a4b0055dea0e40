import { Ajv } from "ajv";
import addFormats from "ajv-formats";
import { execa } from "execa";
import MarkdownIt from "markdown-it";
import { calculateMutationTestMetrics } from "mutation-testing-metrics";
import { schema as strykerSchema } from "mutation-testing-report-schema";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { conclude } from "../../../src/report/conclude.js";
import { render as markdown } from "../../../src/report/formats/markdown.js";
import { render as sarif } from "../../../src/report/formats/sarif.js";
import { readReport } from "../../../src/report/read.js";
import { project, ROOT } from "../../support/command.js";
import { enlarged } from "./enlarged.js";
import { AWKWARD_FILE, AWKWARD_PATH, awkwardRun, MARKUP, program, read } from "./support.js";

const FORMATS = ["text", "gaps", "lines", "compact", "events", "markdown", "github", "junit", "sarif", "stryker"];
const require = createRequire(import.meta.url);

let run;
beforeAll(async () => {
  run = await awkwardRun(FORMATS);
});

function faults(schema, data) {
  const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false, allErrors: true }));
  return ajv.validate(schema, data) ? [] : ajv.errors;
}

it("leaves nothing but the reports in their folder", () => {
  const names = ["json", ...FORMATS].map((format) => `report.${format}`);
  expect(readdirSync(join(run.folder, "out")).sort()).toEqual(names.sort());
});

it.each(["json", ...FORMATS])(
  "%s is valid UTF-8, with no control character and no command to a CI runner",
  (format) => {
    const bytes = readFileSync(join(run.folder, `out/report.${format}`));
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    expect(text).not.toMatch(/[^\P{Cc}\n]/u);
    expect(text).not.toContain("##[");
    expect(text).not.toMatch(format === "github" ? /^\s*::error::/m : /^\s*::/m);
  },
);

it("prints the path of each report", () => {
  for (const format of FORMATS) expect(run.stderr).toContain(`Wrote the ${format} report to out/report.${format}`);
});

it("lines has the place of each problem and gap", () => {
  const lines = run.output("lines").trimEnd().split("\n");
  expect(lines).toHaveLength(1 + run.report.gaps.length);
  for (const line of lines) expect(line.replace(AWKWARD_PATH, "")).toMatch(/^:\d+:\d+: (error|warning|note): /);
  expect(lines[0]).toMatch(/:12:1: error: .*Sign#red.* is red/);
  expect(lines[1]).toMatch(
    /:4:\d+: warning: Test with `size` just below, at and just above `2`.* \(boundary, \d+ findings\) gap:/,
  );
});

describe("json", () => {
  it("follows the published schema, which describes every field", () => {
    const closed = (_, part) => (part?.properties ? { ...part, additionalProperties: false } : part);
    expect(faults(JSON.parse(read(ROOT, "schemas/report.schema.json"), closed), run.report)).toEqual([]);
  });

  it.each([
    ["a byte order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["another layout", (text) => JSON.stringify(JSON.parse(text), null, 2)],
  ])("is read the same with %s", (_, saved) => {
    const folder = project({ "report.json": saved(run.output("json")) });
    expect(readReport(join(folder, "report.json"))).toEqual(readReport(join(run.folder, "out/report.json")));
  });

  it("keeps paths, test names and invalid bytes", () => {
    expect(run.report.tests[0].description).toContain(`is large ${MARKUP} \x1b[31m`);
    expect(Buffer.from(run.report.sources[AWKWARD_FILE].base64, "base64")).toEqual(
      readFileSync(join(run.folder, AWKWARD_FILE)),
    );
  });

  it("lists the tests that reach mutated code and never killed", () => {
    const names = run.report.neverKilled.map((test) => run.report.tests[test].description.slice(0, 12));
    expect(names).toEqual(["Sign is idle"]);
  });
});

describe("stryker", () => {
  it("follows its schema, and Stryker's own metrics give our score", () => {
    const report = JSON.parse(run.output("stryker"));
    expect(faults(strykerSchema, report)).toEqual([]);
    const { metrics } = calculateMutationTestMetrics(report).systemUnderTestMetrics;
    const { killed, alive, score } = run.report.summary;
    expect([metrics.totalDetected, metrics.totalUndetected]).toEqual([killed, alive]);
    expect(metrics.mutationScore).toBeCloseTo(score, 1);
  });

  it("locates what a mutation replaces", () => {
    const { source, mutants } = JSON.parse(run.output("stryker")).files[AWKWARD_FILE];
    const { start, end } = mutants.find(({ replacement }) => replacement === "3").location;
    expect(source.split("\n")[start.line - 1].slice(start.column - 1, end.column - 1)).toBe("2");
  });
});

describe("sarif", () => {
  it("follows the schema of 2.1.0, with a result on the line of each gap", () => {
    const log = JSON.parse(run.output("sarif"));
    const schema = require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
    // It is written in draft 4, and differs from draft 7 only in these two.
    expect(faults({ ...schema, id: undefined, $schema: undefined }, log)).toEqual([]);
    const [{ results, tool, invocations }] = log.runs;
    const found = results.map(({ properties, ruleIndex, locations: [{ physicalLocation }] }) => [
      properties.id,
      tool.driver.rules[ruleIndex].id,
      decodeURIComponent(physicalLocation.artifactLocation.uri),
      physicalLocation.region.startLine,
    ]);
    expect(found).toEqual(run.clearest.map((it) => [it.id, it.operator, AWKWARD_FILE, it.line]));
    expect(results.flatMap(({ properties }) => properties.mutations).sort()).toEqual(
      run.findings.map(({ id }) => id).sort(),
    );
    expect(results.flatMap(({ relatedLocations = [] }) => relatedLocations)).toHaveLength(
      run.findings.length - results.length,
    );
    expect(invocations[0]).toMatchObject({ executionSuccessful: false, exitCode: 3 });
  });

  it("makes no link and no placeholder of a user's text", () => {
    const texts = JSON.parse(run.output("sarif")).runs[0].results.map(({ message }) => message.text);
    expect(texts.join("\n")).not.toMatch(/(?<!\\)\]\(|(?<!\{)\{0\}/);
  });

  it("stops at the 25,000 results that GitHub takes, and says so", () => {
    const [mutation] = run.clearest;
    const subject = { ...run.report.subjects.find((it) => it.mutations.includes(mutation)), mutations: [mutation] };
    const large = conclude(enlarged({ ...run.report, subjects: [subject], summary: { mutations: 1 } }, 25_007), 1);
    const [{ results, invocations }] = JSON.parse([...sarif(large)].join("")).runs;
    expect(results).toHaveLength(25_000);
    expect(invocations[0].toolExecutionNotifications.at(-1).message.text).toBe("7 more gaps are left out.");
  });
});

describe.skipIf(!program("xmllint"))("junit", () => {
  const xpath = async (path) => (await execa("xmllint", ["--xpath", path, "-"], { input: run.output("junit") })).stdout;

  it("has a test case for each subject, as libxml2 reads it", async () => {
    const counts = ["testcase", "failure", "error"].map((name) => `count(//${name})`);
    const claimed = ["tests", "failures", "errors"].map((name) => `/testsuites/@${name}`);
    expect(await xpath(`concat(${[...counts, ...claimed]})`)).toBe("321321");
    expect(await xpath("string(//testcase[@name='Sign#|']/@file)")).toBe(AWKWARD_PATH);
    expect(await xpath("count(//*[not(contains(' testsuites testsuite testcase failure error ', name()))])")).toBe("0");
    expect(await xpath("string(//failure)")).toContain(MARKUP.split(" ##")[0]);
  });
});

describe("markdown", () => {
  const html = (text) => new MarkdownIt({ html: true, linkify: true }).render(text);

  it("renders with no element of the user's, and keeps the table's columns", () => {
    const page = html(run.output("markdown"));
    const tags = new Set([...page.matchAll(/<([^/][^\s>]*)/g)].map(([, tag]) => tag));
    const own = "br code h2 h3 li p pre strong table tbody td th thead tr ul".split(" ");
    expect([...tags].filter((tag) => !own.includes(tag))).toEqual([]);
    const [row] = /<tr>\n<td><code>Sign#\|<[^]*?<\/tr>/.exec(page);
    const cells = [...row.matchAll(/<td.*?>(.*)<\/td>/g)].map(([, cell]) => cell);
    expect(cells[1]).toBe(`<code>${new MarkdownIt().utils.escapeHtml(AWKWARD_PATH)}:2</code>`);
    expect(cells[2]).toMatch(/^[\d.]+%$/);
    expect(page.match(/<code class="language-diff">/g)).toHaveLength(run.clearest.length);
    expect(page.replace(/<code[^]*?<\/code>/g, "")).not.toContain("@team");
  });

  it("fits a GitHub comment, and counts what it leaves out", () => {
    const large = conclude({ ...enlarged(run.report, 20_000), notices: Array(500).fill("é".repeat(400)) }, 1);
    const text = [...markdown(large)].join("");
    expect(Buffer.byteLength(text)).toBeLessThan(65_536);
    const left = Number(/and (\d+) more gaps/.exec(text)[1]);
    expect(html(text).match(/<code class="language-diff">/g).length + left).toBe(large.gaps.length);
  });
});

describe("github", () => {
  /** As GitHub's runner reads a workflow command. */
  function parsed(line) {
    const [, level, properties, message] = /^::(\w+) (.*?)::(.*)$/.exec(line);
    const unescaped = (text) => text.replace(/%(25|0A|0D|3A|2C)/g, decodeURIComponent);
    const pairs = properties.split(",").map((pair) => /^(\w+)=(.*)$/.exec(pair).slice(1).map(unescaped));
    return { level, ...Object.fromEntries(pairs), message: unescaped(message) };
  }

  it("has one command for the failed neutral, and one on the line of each gap", () => {
    const [neutral, ...rest] = run.output("github").trimEnd().split("\n").map(parsed);
    expect(neutral).toMatchObject({ level: "error", title: "The neutral of Sign#red failed", line: "12" });
    const found = rest.map(({ file, line, message }) => [message.slice(-5), file, Number(line)]);
    expect(found).toEqual(run.clearest.map(({ id, line }) => [id.slice(-5), AWKWARD_PATH, line]));
    expect(rest.find(({ title }) => title.includes("Sign#|")).message).toContain(MARKUP.split(" ##")[0]);
  });
});

describe("text", () => {
  it("is the same in a file as on standard output, and shows what would act as an escape", () => {
    expect(run.output("text").trimEnd()).toBe(run.stdout);
    expect(run.stdout).toContain(`Sign#|:${AWKWARD_PATH}:2\n`);
    expect(run.stdout).toContain("\\x1b]0;title\\x07 \\xff");
    expect(run.stdout).toContain("neutral:Sign#red:");
  });
});
