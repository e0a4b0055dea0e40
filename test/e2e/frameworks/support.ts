import { expect } from "vitest";
import { changeling, judged } from "../../support/command.js";

/** A class whose methods all return 5. */
export function fives(name, ...methods) {
  return `class ${name}\n${methods.map((method) => `  def ${method} = 5\n`).join("")}end\n`;
}

/** A run. `fates` has the status of `5` → `6` for each method, and `selected` the descriptions of its tests. */
export async function run(folder, args = [], options = {}) {
  const result = await judged(folder, args.includes("-j") ? args : ["-j", "1", ...args], options);
  const { subjects, tests } = result.report;
  const each = (value) => Object.fromEntries(subjects.map((it) => [it.expression.replace(/.*#/, ""), value(it)]));
  return {
    ...result,
    ids: tests.map(({ id }) => id),
    fates: each(({ mutations }) => mutations.find(({ edits }) => edits[0].text === "6")?.status),
    selected: each((subject) => subject.tests.map((test) => tests[test].description).sort()),
  };
}

export async function expectAuditAgrees(folder, args = [], options = {}) {
  const { exitCode, stdout, stderr } = await changeling(folder, ["audit", "-j", "1", ...args], options);
  expect(stdout, stderr).toMatch(/ [1-9]\d* killed and [1-9]\d* alive on disk\.\nNo difference\.$/);
  expect(exitCode).toBe(0);
}
