import { execa } from "execa";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const FOLDER = fileURLToPath(new URL(".", import.meta.url));

// The agent keeps its state in modules, so each file gets a process of its own.
it.each(readdirSync(FOLDER).filter((name) => name.endsWith("_test.rb")))("%s", async (name) => {
  const { all, exitCode } = await execa("ruby", [name], { cwd: FOLDER, all: true, reject: false, timeout: 60_000 });
  expect(all).toMatch(/^[1-9]\d* runs, [1-9]\d* assertions, 0 failures, 0 errors/m);
  expect(exitCode).toBe(0);
});
