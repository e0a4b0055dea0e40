import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { run } from "../../scripts/install-package.js";
import { project, ROOT } from "../support/command.js";

/** A copy of the checkout as it stands, without what git ignores. */
export function freshCheckout() {
  const copy = project();
  const ignored = ["node_modules", "dist", "pkg", "tmp", "vendor", ".git"];
  for (const name of readdirSync(ROOT).filter((entry) => !ignored.includes(entry))) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  return copy;
}

/** Makes a copy of the checkout a repository of its own. */
export async function commitAll(copy) {
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "--no-verify", "-m", "Test"]])
    await run(copy, "git", args);
}

/** Packing empties dist/ first, which other tests are using. So it happens in a copy that borrows our packages. */
export function checkoutWithPackages() {
  const copy = freshCheckout();
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  return copy;
}

/** Judges one method in a copy of test/projects/book, and expects its finding. */
export async function expectRunOnBook(book, [command, ...words], env) {
  const args = [...words, "--jobs", "1", "--select", "description", "Book#add_page"];
  const { exitCode, stdout, stderr } = await run(book, command, args, { env, reject: false });
  expect(stderr).not.toMatch(/warn/i);
  expect(stdout).toMatch(/lib\/book\.rb:1[56]\b/);
  expect(stdout).toMatch(/^ *\+ +@pages << nil$/m);
  expect(exitCode).toBe(1);
}
