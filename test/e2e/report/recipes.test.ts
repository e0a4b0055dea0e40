import { execa } from "execa";
import { chmodSync, cpSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { parse } from "yaml";
import { changeling, COMMAND, project, ROOT, write } from "../../support/command.js";
import { read } from "./support.js";

const [github, gitlab] = [...read(ROOT, "docs/ci.md").matchAll(/```yaml\n([^]*?)```/g)].map(([, text]) => parse(text));
const { steps } = github.jobs.changeling;
const RECIPES = [
  {
    name: "GitHub Actions",
    script: steps.find(({ run }) => run?.startsWith("changeling")).run,
    cache: steps.find(({ uses }) => uses?.startsWith("actions/cache/save")).with.path,
    request: () => ({ GITHUB_BASE_REF: "main" }),
    shown: ["summary.md", /`Thing#fresh` \|/],
  },
  {
    name: "GitLab",
    script: gitlab.changeling.script.join("\n"),
    cache: gitlab.changeling.cache.paths[0],
    request: (base) => ({ CI_MERGE_REQUEST_DIFF_BASE_SHA: base }),
    shown: ["mutations.xml", /name="Thing#fresh".*\n *<failure/],
  },
];

const git = (cwd, ...args) => execa("git", ["-c", "user.name=A", "-c", "user.email=a@example.com", ...args], { cwd });
let origin, base, bin;
beforeAll(async () => {
  origin = project({
    "lib/thing.rb": "class Thing\n  def on? = true\nend\n",
    "spec/thing_spec.rb": 'require "thing"\nRSpec.describe(Thing) { it("runs") { Thing.new.on? } }\n',
  });
  await git(origin, "init", "--initial-branch", "main");
  await changeling(origin, ["baseline", "-j1"]);
  await git(origin, "add", ".");
  await git(origin, "commit", "--no-gpg-sign", "--message", "Start");
  base = (await git(origin, "rev-parse", "HEAD")).stdout;
  bin = project({ changeling: `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n` });
  chmodSync(join(bin, "changeling"), 0o755);
});

async function job(script, variables, prepare) {
  const cwd = project();
  await git(cwd, "clone", origin, ".");
  prepare?.(cwd);
  const outside = { GITHUB_BASE_REF: "", CI_MERGE_REQUEST_DIFF_BASE_SHA: "", GITHUB_STEP_SUMMARY: "summary.md" };
  const env = { ...outside, CI: "true", PATH: bin + delimiter + process.env.PATH, ...variables };
  const { exitCode, stderr } = await execa("bash", ["-ec", script], { cwd, env, reject: false });
  if (!existsSync(join(cwd, "mutations.html"))) throw new Error(stderr);
  return { cwd, exitCode, report: JSON.parse(read(cwd, "mutations.json")) };
}

describe.each(RECIPES)("the recipe for $name", ({ script, cache, request, shown }) => {
  it("passes known findings, uses a restored cache, and fails a request for its new finding alone", async () => {
    const main = await job(script, {});
    expect([main.exitCode, main.report.summary.known > 0]).toEqual([0, true]);

    const restore = (cwd) => cpSync(join(main.cwd, cache), join(cwd, cache), { recursive: true });
    const again = await job(script, {}, restore);
    expect(again.report.summary.cached).toBe(main.report.summary.mutations);

    const grown = await job(script, request(base), (cwd) => {
      restore(cwd);
      write(cwd, { "lib/thing.rb": "class Thing\n  def on? = true\n  def fresh = nil\nend\n" });
    });
    expect(grown.report.subjects.map(({ expression }) => expression)).toEqual(["Thing#fresh"]);
    expect(read(grown.cwd, shown[0])).toMatch(shown[1]);
    expect(grown.exitCode).toBe(1);
  });
});
