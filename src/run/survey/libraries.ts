import { is } from "../../ruby/tree.js";
import type { FileProbes } from "../probes/probes.js";

/** Parts of Ruby's own library that take a while to load, and do the same whenever they do. */
const STEADY =
  /^(json|yaml|psych|set|time|date|bigdecimal|uri|erb|logger|securerandom|openssl|net\/http|csv|tempfile)$/;

/**
 * The libraries that the boot requires at the top of a file, where no mutation is. A paused parent loads them once for
 * all its forks. One that the project asks about, as in `defined?(JSON)`, must load in its turn.
 */
export function librariesOf(probes: ReadonlyMap<string, FileProbes>, bootFiles: readonly string[]): string[] {
  const files = bootFiles.flatMap((path) => probes.get(path)?.file ?? []);
  const required = files.flatMap(({ root }) =>
    (is(root, "begin") ? root.statements : [root]).flatMap((node) => {
      const [name] = is(node, "send") && !node.receiver && node.method === "require" ? node.args : [];
      return is(name, "str") && STEADY.test(name.value) ? [name.value] : [];
    }),
  );
  const questions = files.flatMap(({ source }) => source.bytes.toString("latin1").match(/defined\?.*/g) ?? []);
  const asked = questions.join().toLowerCase();
  return [...new Set(required)].filter((name) => !asked.includes(name.replace("/", "::")));
}
