// The gems of test/projects/rails. They have a folder of their own, so that no other test finds their versions.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./install.js";

const FOLDER = join(ROOT, "vendor/rails");

/** Returns whether the gems are there. Some need a compiler and system libraries, so only CI insists. */
export function installRailsBundle() {
  mkdirSync(FOLDER, { recursive: true });
  copyFileSync(join(ROOT, "test/projects/rails/Gemfile"), join(FOLDER, "Gemfile"));
  const env = { ...process.env, BUNDLE_GEMFILE: join(FOLDER, "Gemfile"), BUNDLE_PATH: FOLDER };
  const bundle = (command, stdio) => spawnSync("bundle", [command], { cwd: FOLDER, env, stdio }).status === 0;
  if (bundle("check", "ignore")) return true;

  console.log("Installing the gems of test/projects/rails into vendor/");
  if (bundle("install", "inherit")) return true;
  if (process.env.CI === "true") throw new Error("Could not install the gems of test/projects/rails.");
  console.error("Could not install the gems of test/projects/rails. Its tests will skip.");
  return false;
}

/** Has a copy of the application use those gems. */
export function useRailsBundle(application) {
  copyFileSync(join(FOLDER, "Gemfile.lock"), join(application, "Gemfile.lock"));
  mkdirSync(join(application, ".bundle"), { recursive: true });
  writeFileSync(join(application, ".bundle/config"), `---\nBUNDLE_PATH: ${JSON.stringify(FOLDER)}\n`);
}
