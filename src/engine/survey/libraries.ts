import { readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { attempt } from "../../support/attempt.js";

/** These parts of Ruby's standard library are slow to load, and have the same effect whenever they are loaded. */
const STEADY = "json|yaml|psych|set|time|date|bigdecimal|uri|erb|logger|securerandom|openssl|net/http|csv|tempfile";
const AT_THE_TOP = new RegExp(`^require[ (]*["'](${STEADY})["']\\)?\\s*$`, "gm");

/**
 * Returns the libraries that the project's files require at boot and at their top level, where no mutation is. A paused
 * parent loads them once for all its forks. If the project checks for one, as in `defined?(JSON)`, loading it early
 * would change the answer, so it is left out.
 */
export function librariesOf(root: string, bootFiles: readonly string[]): string[] {
  const own = bootFiles.filter((path) => !isAbsolute(path) && !path.startsWith("vendor/"));
  const code = own.map((path) => attempt(() => readFileSync(join(root, path), "latin1"))).join("\n");
  const required = [...code.matchAll(AT_THE_TOP)].map(([, name]) => name!);
  const asked = (code.match(/defined\?.*/g) ?? []).join().toLowerCase();
  return [...new Set(required)].filter((name) => !asked.includes(name.replace("/", "::")));
}
