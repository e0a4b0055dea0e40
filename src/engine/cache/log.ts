import { randomUUID } from "node:crypto";
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { stateFolder } from "../state-folder.js";
import { attempt } from "../../support/attempt.js";
import { digest } from "./digest.js";

const BATCH = 1000;

/**
 * The cache on disk has one record a line, each with a checksum. Every run appends to a file of its own as it goes, so
 * an interrupted run loses nothing and two runs never write to the same file.
 */
export class Log<Record> {
  private readonly name = `${Date.now()}-${randomUUID()}.log`;
  private older: string[] = [];

  constructor(private readonly root: string) {}

  /** Yields the records of earlier runs, the oldest first. A line with a wrong checksum is skipped. */
  *read(): Generator<Record> {
    this.older = (attempt(() => readdirSync(this.folder())) ?? []).filter((name) => name.endsWith(".log")).sort();
    for (const name of this.older) {
      const bytes = attempt(() => readFileSync(join(this.folder(), name))) ?? Buffer.alloc(0);
      for (let start = 0, end; (end = bytes.indexOf("\n", start)) >= 0; start = end + 1) {
        const line = bytes.toString("utf8", start, end);
        const json = line.slice(line.indexOf(" ") + 1);
        if (line.startsWith(`${digest(json)} `)) yield JSON.parse(json) as Record;
      }
    }
  }

  /** Returns whether they were written. */
  append(records: readonly Record[]): boolean {
    const lines = records.map((record) => JSON.stringify(record)).map((json) => `${digest(json)} ${json}\n`);
    return attempt(() => (appendFileSync(join(this.folder(), this.name), lines.join("")), true)) ?? false;
  }

  /** Appends what is worth keeping of the files that were read, and then removes those. */
  replaceOlder(kept: readonly Record[]): void {
    for (let start = 0; start < kept.length; start += BATCH) if (!this.append(kept.slice(start, start + BATCH))) return;
    for (const name of this.older) attempt(() => rmSync(join(this.folder(), name), { recursive: true }));
  }

  private folder(): string {
    const folder = join(stateFolder(this.root), "cache");
    mkdirSync(folder, { recursive: true });
    return folder;
  }
}
