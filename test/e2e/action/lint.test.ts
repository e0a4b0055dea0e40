import { execa } from "execa";
import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { project, ROOT } from "../../support/command.js";
import { git } from "../../support/repository.js";
import { read } from "../report/support.js";
import { installActionlint } from "./actionlint.js";
import { ACTION } from "./runner.js";

const actionlint = installActionlint();
const docs = read(ROOT, "docs/ci.md");
const WORKFLOW = read(ROOT, ".github/workflows/ci.yml");

describe.skipIf(!actionlint)("actionlint", () => {
  const recipe = /```yaml\n([^]*?)```/.exec(docs)[1].replace("OWNER/changeling@COMMIT", "./");

  async function lint(workflow) {
    const cwd = project({ "action.yml": read(ROOT, "action.yml"), ".github/workflows/test.yml": workflow });
    git(cwd, "init", "-q");
    const { exitCode, all } = await execa(actionlint, ["-oneline"], { cwd, all: true, reject: false });
    return { exitCode, all };
  }

  it("passes the workflow of the docs, and checks it against the action", async () => {
    expect(await lint(recipe)).toEqual({ exitCode: 0, all: "" });
    expect((await lint(recipe.replace("scope:", "scoop:"))).all).toContain('input "scoop" is not defined');
  });

  it("passes this project's own workflow", async () => {
    expect(await lint(WORKFLOW)).toEqual({ exitCode: 0, all: "" });
    expect((await lint(WORKFLOW.replace("matrix.ruby", "matrix.rubi"))).all).toContain('"rubi" is not defined');
  });

  // It does not look into the steps of an action, so they are given to it as those of a workflow.
  it("passes the action's own steps", async () => {
    const inputs = Object.fromEntries(Object.keys(ACTION.inputs).map((name) => [name, { type: "string" }]));
    const outputs = Object.fromEntries(Object.entries(ACTION.outputs).map(([name, { value }]) => [name, value]));
    const job = { "runs-on": "ubuntu-latest", outputs, steps: ACTION.runs.steps };
    const workflow = stringify({ on: { workflow_call: { inputs } }, jobs: { job } });
    expect(await lint(workflow)).toEqual({ exitCode: 0, all: "" });
    expect((await lint(workflow.replace("inputs.since", "inputs.sense"))).all).toContain('"sense" is not defined');
  });
});

it("has no expression inside a script", () => {
  expect(ACTION.runs.steps.filter(({ run }) => run?.includes("${{"))).toEqual([]);
});
