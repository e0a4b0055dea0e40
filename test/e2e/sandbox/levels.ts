import { execa, execaSync } from "execa";
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { COMMAND, NODE_FLAGS, ROOT } from "../../support/command.js";

const NOBODY = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"];
const denying = (calls) => ["ruby", "--disable=gems", join(ROOT, "test/support/deny.rb"), calls];
const works = ([command, ...args]) => !execaSync(command, args, { reject: false }).failed;

/** A kind of machine that users have, made by really denying to the command what that machine would. */
function machine(name, level, prefix) {
  const asNobody = prefix[0] === "setpriv";
  const run = async (cwd, args = [], { env, owns = [] } = {}) => {
    if (asNobody) await execa("chown", ["-hR", "65534:65534", cwd, ...owns]);
    const [command, ...rest] = [...prefix, process.execPath, ...NODE_FLAGS, COMMAND, ...args];
    return execa(command, rest, {
      cwd,
      reject: false,
      timeout: 290_000,
      env: { ...(asNobody && { HOME: cwd }), ...env },
    });
  };
  const judged = async (cwd, args = [], options = {}) => {
    const result = await run(cwd, [...args, "--report", "json"], options);
    if (!result.stdout) throw new Error(`No report (exit ${result.exitCode}):\n${result.stderr}`);
    const report = JSON.parse(result.stdout);
    if (report.sandbox !== level) throw new Error(`The level is ${report.sandbox}, and not ${level}.`);
    return { ...result, report, mutations: report.subjects.flatMap((subject) => subject.mutations) };
  };
  return { name, level, prefix, run, judged };
}

export const NAMESPACES = machine("namespaces", "namespaces", []);
export const LANDLOCK = machine("Landlock", "landlock", denying("unshare"));
export const NO_KERNEL_HELP = machine("no help from the kernel", "copy", denying("unshare,landlock,inotify"));
export const NO_SECCOMP = machine("Landlock alone", "landlock", denying("unshare,seccomp"));

const IS_LINUX = process.platform === "linux";
export const HAS_LEVELS = IS_LINUX && works(["unshare", "--user", "--map-current-user", "--mount", "true"]);
if (IS_LINUX && !HAS_LEVELS && process.env.CI === "true")
  throw new Error("The tests of the sandbox need user namespaces.");

/** Only root can become another user, who must be able to read this checkout. */
const OF_A_USER = works([...NOBODY, process.execPath, COMMAND, "--version"])
  ? [
      machine("namespaces, as an ordinary user", "namespaces", NOBODY),
      machine("Landlock, as an ordinary user", "landlock", [...NOBODY, ...denying("unshare")]),
    ]
  : [];

export const GUARDED = HAS_LEVELS ? [NAMESPACES, LANDLOCK, ...OF_A_USER] : [];
export const EACH_LEVEL = HAS_LEVELS ? [NAMESPACES, OF_A_USER[1] ?? LANDLOCK, NO_KERNEL_HELP] : [];

/** The mode, date and bytes of all that is in a folder. */
export function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => !name.startsWith(".changeling"));
  return Object.fromEntries(
    names.map((name) => {
      const stat = lstatSync(join(folder, name));
      return [name, stat.isFile() ? [stat.mode, stat.mtimeMs, readFileSync(join(folder, name), "latin1")] : stat.mode];
    }),
  );
}
