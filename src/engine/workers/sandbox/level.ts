import { execa } from "execa";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../../../config/config.js";
import { RunError } from "../../../support/errors.js";
import { packaged } from "../../../support/package.js";
import { rubyEnvironment } from "../../../support/ruby.js";
import { marshal } from "../frames.js";
import { inScratch, removeFolder, scratchFolder } from "./folders.js";
import type { SandboxPlan } from "./plan.js";

/** From the one that guards most to the one that guards least. SECURITY.md compares them. */
export const LEVELS = ["namespaces", "landlock", "seatbelt", "copy"] as const;

export type Level = (typeof LEVELS)[number];

export function weakest(levels: readonly (Level | null | undefined)[]): Level | null {
  return LEVELS.findLast((level) => levels.includes(level)) ?? null;
}

/** A level, and how to enter it on this machine. */
export interface Sandbox {
  readonly level: Level;
  /** The command that starts integrations/sandbox/main.rb, if Ruby itself does not. */
  readonly prefix: readonly string[];
  /** Names what this level usually guards, but cannot guard on this machine. */
  readonly unguarded?: string | undefined;
}

/** Ruby 3.3 always has a second thread, and so cannot enter a user namespace by itself. `unshare` does that for it. */
const UNSHARE = ["unshare", "--mount", "--pid", "--fork", "--kill-child"];
const COPY: Sandbox = { level: "copy", prefix: [] };
const PROBE_MS = 20_000;

const CANDIDATES: Partial<Record<NodeJS.Platform, readonly Sandbox[]>> = {
  linux: [
    // Root needs no user namespace, and in one it could not read the files of other users.
    ...(process.geteuid?.() === 0 ? [{ level: "namespaces", prefix: UNSHARE } as const] : []),
    { level: "namespaces", prefix: [...UNSHARE, "--user", "--map-current-user", "--keep-caps"] },
    { level: "landlock", prefix: [] },
  ],
  darwin: [{ level: "seatbelt", prefix: [] }],
};

let best: Promise<Sandbox> | undefined;

/** The best level that works here, found by trying each. */
export async function sandboxFor(config: Config): Promise<Sandbox> {
  const sandbox = config.sandbox === "off" ? COPY : await (best ??= firstThatWorks(config));
  if (sandbox.level !== "copy" || config.sandbox !== "required") return sandbox;
  throw new RunError(
    "--sandbox required: this system's kernel offers no way to confine the tests.\n" +
      "Use Linux 5.13 or later with user namespaces or Landlock allowed, or pass --sandbox auto to run on copies.",
  );
}

/** The command line that runs Ruby with these arguments, in the sandbox whose plan is in `folder`. */
export function confined({ prefix }: Sandbox, ruby: string, folder: string, args: readonly string[]): string[] {
  return [...prefix, ruby, "--disable=gems,rubyopt", packaged("integrations/sandbox/main.rb"), folder, ...args];
}

async function firstThatWorks(config: Config): Promise<Sandbox> {
  for (const candidate of CANDIDATES[process.platform] ?? []) {
    const output = await tryOut(candidate, config);
    if (output !== null) return { ...candidate, unguarded: /^unguarded: (.*)/m.exec(output)?.[1] };
  }
  return COPY;
}

/** Runs an empty program in an empty sandbox. Null if that fails. */
async function tryOut(sandbox: Sandbox, { ruby, root }: Config): Promise<string | null> {
  const scratch = scratchFolder(root);
  try {
    const folder = inScratch(scratch, "0");
    mkdirSync(folder, { recursive: true });
    const empty = { copied: [], shared: [], writable: [], layered: [], caches: [], channel: [] };
    const paths = { root: folder, view: folder, snapshot: folder, temporary: folder };
    writeFileSync(join(folder, "sandbox"), marshal({ level: sandbox.level, ...empty, ...paths } satisfies SandboxPlan));
    const [command, ...args] = confined(sandbox, ruby, folder, ["--disable=gems,rubyopt", "-e", ""]);
    const options = { cwd: root, env: rubyEnvironment(), stdin: "ignore", timeout: PROBE_MS, detached: true } as const;
    const { failed, stdout } = await execa(command!, args, { ...options, extendEnv: false, reject: false });
    return failed ? null : stdout;
  } finally {
    await removeFolder(scratch);
  }
}
