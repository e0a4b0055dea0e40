import { execa } from "execa";
import { accessSync, constants, existsSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { RunError } from "../../../support/errors.js";

/** `mkdtemp` adds this many characters. */
const RANDOM = 6;

export function isWithin(folder: string, path: string): boolean {
  return `${path}/`.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

export function mayAccess(path: string | Buffer, mode = constants.W_OK): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/** The path with its links resolved, also if its end does not exist. */
export function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(realPath(dirname(path)), basename(path));
}

/** A new folder outside the project. RUBYOPT may name a file in it, and has no way to quote a space. */
export function scratchFolder(root: string): string {
  const fits = (folder: string): boolean => mayAccess(folder) && !/\s/.test(folder) && !isWithin(root, folder);
  const base = [tmpdir(), "/tmp", "/var/tmp"].map(realPath).find(fits);
  if (!base) throw new RunError(`Found no temporary folder outside ${root}. Set TMPDIR to one that you can write to.`);
  return mkdtempSync(join(base, "changeling-"));
}

/** A socket's path has at most 107 bytes, so a job's TMPDIR is as long as the user's, or as short as it can be. */
export function temporaryFolder(usual: string, fallback: string): string {
  const base = mayAccess("/tmp") ? `${realPath("/tmp")}/` : `${fallback}/`;
  return mkdtempSync(base.padEnd(Math.min(usual.length, 200) - RANDOM, "_"));
}

/** `cp` shares the files' blocks where the file system can, and leaves Node free meanwhile. */
export async function copyFolder(from: string, to: string): Promise<void> {
  const copy = (...flags: string[]): Promise<{ failed: boolean; stderr: string }> =>
    execa("cp", [...flags, "-RPp", `${from}/.`, to], { reject: false, detached: true });
  if (!(await copy(process.platform === "darwin" ? "-c" : "--reflink=auto")).failed) return;
  await removeFolder(to);
  const { failed, stderr } = await copy();
  if (failed) throw new RunError(`Could not copy the project for a job:\n${stderr}\nSet TMPDIR to a folder with room.`);
}

/** Mutated code may have taken away the right to enter a folder. Neither command follows a link. */
export async function removeFolder(path: string): Promise<void> {
  const options = { reject: false, detached: true };
  if (!existsSync(path) || !(await execa("rm", ["-rf", path], options)).failed) return;
  await execa("chmod", ["-R", "u+rwx", path], options);
  await execa("rm", ["-rf", path], options);
}
