import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../../support/attempt.js";
import { buildDigest } from "../../support/package.js";
import { STATE_FOLDER, stateFolder } from "../state-folder.js";
import { digest } from "./digest.js";

/**
 * A folder of the cache with one value in each file. A file's name is the digest of its content and of our build, so a
 * damaged file, or one of another build, is never read. Only the files that were written last are kept.
 */
export class CacheFiles<Value> {
  private readonly folder: string;

  constructor(
    private readonly root: string,
    name: string,
    private readonly most: number,
  ) {
    this.folder = join(root, STATE_FOLDER, "cache", name);
  }

  /** The names of the files, the latest first. */
  names(): string[] {
    const names = attempt(() => readdirSync(this.folder)) ?? [];
    const dated = names.map((name) => [attempt(() => statSync(join(this.folder, name)).mtimeMs) ?? 0, name] as const);
    return dated.sort((a, b) => b[0] - a[0]).map(([, name]) => name);
  }

  read(name: string | undefined): Value | undefined {
    const json = name && attempt(() => readFileSync(join(this.folder, name), "utf8"));
    return json && nameOf(json) === name ? (JSON.parse(json) as Value) : undefined;
  }

  /** Returns the name of the file. It also keeps the files in `wanted`, as far as there is room, ahead of any others. */
  write(value: Value, wanted: ReadonlySet<string> = new Set()): string {
    const json = JSON.stringify(value);
    const [name, draft] = [nameOf(json), join(this.folder, randomUUID())];
    attempt(() => {
      stateFolder(this.root);
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(draft, json);
      renameSync(draft, join(this.folder, name));
      const others = this.names().filter((other) => other !== name);
      others.sort((a, b) => Number(wanted.has(b)) - Number(wanted.has(a)));
      for (const other of others.slice(this.most - 1)) rmSync(join(this.folder, other), { force: true });
    });
    return name;
  }
}

function nameOf(json: string): string {
  return digest(buildDigest() + json);
}
