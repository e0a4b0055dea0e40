import { readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { attempt } from "../../support/attempt.js";

/** Parts of Ruby's own library that take a while to load, and do the same whenever they do. */
const STEADY = "json|yaml|psych|set|time|date|bigdecimal|uri|erb|logger|securerandom|openssl|net/http|csv|tempfile";
const AT_THE_TOP = new RegExp(`^require[ (]*["'](${STEADY})["']\\)?\\s*$`, "gm");

/**
 * The libraries that the project's files require at boot and at their top level, where no mutation is. A paused parent
 * loads them once for all its forks. One that the project asks about, as in `defined?(JSON)`, must load in its turn.
 */
export function librariesOf(root: string, bootFiles: readonly string[]): string[] {
  const own = bootFiles.filter((path) => !isAbsolute(path) && !path.startsWith("vendor/"));
  const code = own.map((path) => attempt(() => readFileSync(join(root, path), "latin1"))).join("\n");
  const required = [...code.matchAll(AT_THE_TOP)].map(([, name]) => name!);
  const asked = (code.match(/defined\?.*/g) ?? []).join().toLowerCase();
  return [...new Set(required)].filter((name) => !asked.includes(name.replace("/", "::")));
}
