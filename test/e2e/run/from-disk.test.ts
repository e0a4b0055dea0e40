import { describe, expect, it } from "vitest";
import { changeling, copyOf } from "../../support/command.js";

describe("every verdict equals the one from disk", () => {
  it.each([
    ["loading", []],
    ["sources", []],
    // Its subjects differ in how they are reached, which one or two mutations of each are enough to show.
    ["reaching", ["def", "send", "variable", "operand", "number/zero", "number/one", "number/negate"]],
  ])("in %s", { timeout: 900_000 }, async (name, skipped) => {
    const args = ["audit", ...skipped.flatMap((operator) => ["--skip-operator", operator])];
    const { exitCode, stdout, stderr } = await changeling(copyOf(name), args, { timeout: 890_000 });
    expect(exitCode, stdout + stderr).toBe(0);
  });
});
