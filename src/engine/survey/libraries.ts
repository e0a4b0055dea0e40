import { readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { attempt } from "../../support/attempt.js";

/** These parts of Ruby's standard library are slow to load, and have the same effect whenever they are loaded. */
const STEADY =
  /^(json|yaml|psych|set|time|date|bigdecimal|uri|erb|logger|securerandom|openssl|net\/http|csv|tempfile)$/;
/** These set up the tests, so it matters when they load. */
const OF_TESTS = /cov|rspec|minitest|test.unit|mocha|bundler/;
/** Minitest requires these of every installed gem, which can take longer than all the rest of a boot. */
const PLUGIN = /^minitest\/\w+_plugin$/;
const AT_THE_TOP = /^require[ (]*["']([\w/-]+)["']\)?\s*$/gm;
const ASKED = /defined\?[ (]*['":]*(\p{Lu}[\w:]*)/gu;
const PLACE = /\/lib\/(?:ruby\/[\d.]+\/)?(?!.*\/lib\/)(.*)\.rb$/;

export interface Libraries {
  readonly names: string[];
  /** False if only steady parts of Ruby's own library were considered. */
  readonly anyGem: boolean;
}

/**
 * Returns the libraries that the project's files require at boot and at their top level, where no mutation is, in the
 * order in which they loaded. A paused parent loads them once for all its forks.
 *
 * If the project checks for a library, as in `defined?(JSON)`, loading it early would change the answer, so it is left
 * out. Any gem could load it too, so then all gems are left out, as they are without `gems`.
 */
export function librariesOf(root: string, bootFiles: readonly string[], gems: boolean): Libraries {
  const own = bootFiles.filter((path) => !isAbsolute(path) && !path.startsWith("vendor/"));
  const code = own.map((path) => attempt(() => readFileSync(join(root, path), "latin1"))).join("\n");
  const required = new Set([...code.matchAll(AT_THE_TOP)].map(([, name]) => name!));
  const asked = new Set([...code.matchAll(ASKED)].map(([, name]) => plain(name!.split("::")[0]!)));
  const isAsked = (name: string): boolean => asked.has(plain(name.split("/")[0]!));
  const installed = bootFiles.flatMap((path) => (own.includes(path) ? [] : (PLACE.exec(path)?.[1] ?? [])));
  const others = installed.filter((name) => !OF_TESTS.test(name) || PLUGIN.test(name));
  const anyGem = gems && !others.some(isAsked) && !/^\s*gem[ (]+["']/m.test(code);
  const names = others.filter(
    (name) =>
      (required.has(name) || PLUGIN.test(name)) &&
      (anyGem || (STEADY.test(name) && !isAsked(name))) &&
      !own.some((path) => `/${path}`.endsWith(`/${name}.rb`)),
  );
  return { names, anyGem };
}

/** `active_support` and `ActiveSupport` are the same name. */
function plain(name: string): string {
  return name.replaceAll(/[_-]/g, "").toLowerCase();
}
