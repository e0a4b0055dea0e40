import { constants, lstatSync, readdirSync, type Stats } from "node:fs";
import { basename, relative } from "node:path";
import { STATE_FOLDER } from "../../state-folder.js";
import { isWithin, mayAccess } from "./folders.js";

/** A file, a link or a folder of the project, and what a snapshot does with it. */
export interface Entry {
  /** Bytes, as a name need not be UTF-8. */
  readonly path: Buffer;
  readonly stat: Stats;
  readonly inside: readonly Entry[];
  /** With "link", the snapshot links to the original. With "empty", it has an empty file or folder of that name. */
  readonly take: "copy" | "link" | "empty";
  /** The approximate size of its copy on disk. */
  readonly bytes: number;
}

export interface ScanOptions {
  readonly root: string;
  /** These and the folders above them are copied, however large they are. */
  readonly needed: ReadonlySet<string>;
  readonly writable: readonly string[];
}

/** These folders are large and hold no code of the project's own, so the snapshot links to them. */
const INSTALLED = /\/(\.git|node_modules|vendor\/(bundle|cache))$/;
const MOST_BYTES = 64 * 2 ** 20;
const MOST_BYTES_OF_A_LOG = 2 ** 20;
const BLOCK = 4096;

/** Decides how the snapshot takes a path and all below it. Returns null for `.changeling`, or a path that is gone. */
export function scan(path: Buffer, options: ScanOptions): Entry | null {
  const name = path.toString();
  const stat = basename(name) === STATE_FOLDER ? undefined : lstatSync(path, { throwIfNoEntry: false });
  if (!stat) return null;
  const needed = options.needed.has(name);
  const whole = (take: Entry["take"], inside: Entry[] = []): Entry => ({ path, stat, inside, take, bytes: BLOCK });
  if (stat.isSymbolicLink()) return whole("copy");
  if (!canCopy(path, stat)) return whole("link");
  if (!needed && (options.writable.includes(name) || (stat.isDirectory() && INSTALLED.test(name))))
    return whole("link");

  const names = stat.isDirectory() ? readdirSync(path, "buffer").sort(Buffer.compare) : [];
  const inside = names.flatMap((child) => scan(Buffer.concat([path, Buffer.from("/"), child]), options) ?? []);
  const bytes = inside.reduce((sum, entry) => sum + entry.bytes, BLOCK + stat.size);
  const place = isWithin(options.root, name) ? relative(options.root, name) : "";
  if (needed || bytes <= (isLog(place) ? MOST_BYTES_OF_A_LOG : MOST_BYTES)) return { ...whole("copy", inside), bytes };
  return /^(tmp|log)(\/|$)/.test(place) ? whole("empty") : whole("link", inside);
}

export function isLog(place: string): boolean {
  return /^log\/[^/]*\.log$/.test(place);
}

/** A socket cannot be copied, and neither can the folder that a container has left under another owner. */
function canCopy(path: Buffer, stat: Stats): boolean {
  if (stat.isDirectory()) return mayAccess(path, constants.R_OK | constants.X_OK);
  return stat.isFile() && mayAccess(path, constants.R_OK);
}
