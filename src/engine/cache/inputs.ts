import { readFileSync, readlinkSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { keysWith } from "../../config/keys.js";
import { buildDigest, packaged } from "../../support/package.js";
import type { Inventory } from "../workers/protocol.js";
import { CONFIG_FILES } from "../../config/root.js";
import { incidentalIn } from "../workers/sandbox/incidental.js";
import type { Entry } from "../workers/sandbox/scan.js";
import type { Workspace } from "../workers/sandbox/workspace.js";
import { attempt } from "../../support/attempt.js";
import { digest } from "./digest.js";

/** Ruby, Bundler, Rails and the C library act on these, whether or not the project names them. */
const USUAL_VARIABLES =
  /^(TZ|LANG|LANGUAGE|LC_\w+|SPEC_OPTS|MT_\w+|BUNDLE_WITH(OUT)?|(RAILS|RACK|APP)_ENV|DATABASE_URL)$/;
const INSTALLED = /\/lib\/ruby\/\d|.*\/gems\/([^/]+-(?:\d[^/]*|[0-9a-f]{12}))\//;

/** All that a run starts from, as digests. It holds no path of this machine. */
export interface Inputs {
  /** One digest for the config, the variables, the programs, and which files the boot loads. */
  readonly setting: string;
  /** A digest for each file of the project and of its `path:` gems. */
  readonly files: Readonly<Record<string, string>>;
}

/** Nothing tells which variables a test looks at, so the setting covers every variable that is named in a file. */
export function inputsOf(workspace: Workspace, ruby: string, inventory: Inventory): Inputs {
  const { config, sandbox } = workspace;
  const settings = [sandbox.level, ...keysWith("verdicts").map((name) => config[name])];
  const { files, quoted } = readProject(workspace);
  const names = Object.keys(process.env).filter((name) => USUAL_VARIABLES.test(name) || quoted.has(name));
  const variables = names.sort().map((name) => [name, process.env[name]!.replaceAll(config.root, "")]);
  const ofTests = new Set(inventory.tests.map(({ file }) => file));
  const loaded = inventory.files.filter((file) => !isAbsolute(file) && !ofTests.has(file));
  const machine = [buildDigest(), ruby, variables, loadedDigest(inventory.files)];
  return { setting: digest(JSON.stringify([settings, inventory.seed, loaded, machine])), files };
}

/**
 * Returns a digest of the loaded files outside the project. A gem's Ruby files count by its version, and Ruby's
 * library and our own files are left out. A native extension, and any other file, counts by its content.
 */
export function loadedDigest(files: readonly string[]): string {
  const ours = packaged("integrations/");
  const states = files
    .filter((file) => isAbsolute(file) && !file.startsWith(ours))
    .map((file) => {
      const installed = INSTALLED.exec(file);
      const byContent = !installed || (installed[1] !== undefined && !file.endsWith(".rb"));
      return byContent ? digest(attempt(() => readFileSync(file)) ?? "") : installed[1];
    });
  return digest([...new Set(states)].sort().join());
}

/** `quoted` has every quoted word in the files that mention `ENV`, as any of them may name an environment variable. */
function readProject({ config, snapshot }: Workspace): { files: Inputs["files"]; quoted: Set<string> } {
  const isIncidental = incidentalIn(config);
  const [files, quoted] = [new Map<string, string>(), new Set<string>()];
  const read = ({ path, stat, inside, take }: Entry, copied: boolean): void => {
    const name = relative(config.root, path.toString());
    // What bears on a verdict in the config file is compared as settings, so a new `min_score` costs nothing.
    if (isIncidental(name) || CONFIG_FILES.some((file) => file === name) || take === "empty") return;
    for (const entry of inside) read(entry, copied && take === "copy");
    if (stat.isDirectory() && (inside.length > 0 || /^(log|tmp)$/.test(name))) return;
    const copy = Buffer.concat([Buffer.from(snapshot.folder), path]);
    // What is too large to copy is too large to read, and goes by its size and date.
    const isRead = copied && take === "copy" && !stat.isDirectory();
    const content = isRead && attempt(() => (stat.isFile() ? readFileSync(copy) : readlinkSync(copy, "buffer")));
    const state = content ? digest(content) : stat.isFile() && [stat.size, stat.mtimeMs];
    files.set(name, `${state}${stat.mode & 0o100 ? " x" : ""}`);
    if (!content || !content.includes("ENV")) return;
    for (const [word] of content.toString("latin1").matchAll(/(?<=["'])\w+(?=["'])/g)) quoted.add(word);
  };
  for (const entry of snapshot.entries) read(entry, true);
  return { files: Object.fromEntries(files), quoted };
}
