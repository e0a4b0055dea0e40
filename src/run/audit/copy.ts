import {
  chmodSync,
  cpSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
  type BigIntStats,
} from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { Config } from "../../config/config.js";
import { scratchCopy } from "../scratch.js";

interface Entry {
  stat: BigIntStats;
  readonly link: string | null;
  readonly inside: Map<string, Entry> | null;
}

/** A scratch copy of the project that can be put back as it was, whatever a mutation did to it. */
export class Copy {
  /** The copy of the project's root. */
  readonly root: string;
  /** The copy of all that was copied. A Gemfile above the root reaches the project by a path from there. */
  readonly top: string;
  private readonly source: string;
  private readonly original: Entry;
  private clock = Math.ceil(Date.now() / 1000);

  constructor(
    private readonly config: Pick<Config, "root" | "gemfile">,
    folder: string,
  ) {
    const above = config.gemfile && dirname(config.gemfile);
    this.source = above && isWithin(above, config.root) ? above : config.root;
    this.top = scratchCopy(this.source, folder);
    this.root = this.place(".");
    this.original = entryAt(this.top);
  }

  /** Where a path of the project is in the copy. One that was not copied stays where it is. */
  place(path: string): string {
    const full = resolve(this.config.root, path);
    return isWithin(this.source, full) ? join(this.top, relative(this.source, full)) : full;
  }

  /** False if writing the file would change something outside the copy, by way of a link. */
  holds(path: string): boolean {
    return isWithin(this.top, realpathSync(dirname(this.place(path))));
  }

  write(path: string, content: Uint8Array): void {
    if (!this.holds(path)) throw new RangeError(`${path} lies outside the scratch copy.`);
    const file = this.place(path);
    const { mode } = lstatSync(file);
    rmSync(file); // It may itself be a link.
    writeFileSync(file, content, { mode });
    this.touch(file);
  }

  reset(): void {
    this.restore(this.top, this.source, this.original);
  }

  private restore(path: string, source: string, entry: Entry): void {
    const stat = lstatSync(path, { bigint: true, throwIfNoEntry: false });
    if (entry.inside) return this.restoreFolder(path, source, entry, stat);
    if (stat?.ctimeNs === entry.stat.ctimeNs && stat.ino === entry.stat.ino && stat.size === entry.stat.size) return;
    remove(path);
    if (entry.link === null) {
      cpSync(source, path);
      this.touch(path);
    } else symlinkSync(entry.link, path);
    entry.stat = lstatSync(path, { bigint: true });
  }

  private restoreFolder(path: string, source: string, entry: Entry, stat: BigIntStats | undefined): void {
    if (!stat?.isDirectory()) {
      remove(path);
      mkdirSync(path, { recursive: true });
    }
    if (stat?.mode !== entry.stat.mode) chmodSync(path, Number(entry.stat.mode));
    for (const name of readdirSync(path, "buffer")) {
      if (!entry.inside!.has(name.toString())) remove(Buffer.concat([Buffer.from(`${path}/`), name]));
    }
    for (const [name, inner] of entry.inside!) this.restore(join(path, name), join(source, name), inner);
  }

  /** Bootsnap knows a file by its size and the second in which it was written. */
  private touch(file: string): void {
    utimesSync(file, ++this.clock, this.clock);
  }
}

function entryAt(path: string): Entry {
  const stat = lstatSync(path, { bigint: true });
  const names = stat.isDirectory() ? readdirSync(path) : null;
  return {
    stat,
    link: stat.isSymbolicLink() ? readlinkSync(path) : null,
    inside: names && new Map(names.map((name) => [name, entryAt(join(path, name))])),
  };
}

function remove(path: string | Buffer): void {
  rmSync(path, { recursive: true, force: true });
}

function isWithin(folder: string, path: string): boolean {
  return !/^\.\.(\/|$)/.test(relative(folder, path));
}
