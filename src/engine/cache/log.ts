import { randomUUID } from "node:crypto";
import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../../support/attempt.js";
import { STATE_FOLDER, stateFolder } from "../state-folder.js";
import { digest } from "./digest.js";

const RECORDS_A_LINE = 1000;
/** Records wait this long to be written together. A run that is killed loses only those. */
const WAIT_MS = 200;

/**
 * Each line of a log has a checksum and a list of records. Every run appends to a file of its own as it goes, so an
 * interrupted run loses nothing and two runs never write to the same file. The files are in no order.
 */
export class Log<Record> {
  private readonly folder: string;
  private readonly name = `${randomUUID()}.log`;
  /** The size of each file when it was read. */
  private readonly older = new Map<string, number>();
  private waiting: Record[] = [];

  constructor(private readonly root: string) {
    this.folder = join(root, STATE_FOLDER, "cache");
  }

  /** Yields the records of other runs. A line with a wrong checksum is skipped. */
  *read(): Generator<Record> {
    for (const name of (attempt(() => readdirSync(this.folder)) ?? []).filter((each) => each.endsWith(".log"))) {
      const bytes = attempt(() => readFileSync(join(this.folder, name))) ?? Buffer.alloc(0);
      this.older.set(name, bytes.length);
      for (let start = 0, end; (end = bytes.indexOf("\n", start)) >= 0; start = end + 1) {
        const line = bytes.toString("utf8", start, end);
        const json = line.slice(line.indexOf(" ") + 1);
        const records: unknown = line.startsWith(`${digest(json)} `) && JSON.parse(json);
        if (Array.isArray(records)) yield* records as Record[];
      }
    }
  }

  add(record: Record): void {
    if (this.waiting.push(record) === 1) setTimeout(() => this.flush(), WAIT_MS).unref();
  }

  /**
   * Writes the records that are worth keeping, in place of this run's file and of those that were read. Another run may
   * have appended to its file since. So we first rename each file, which makes that run start a new one, and remove it
   * only if it has not grown.
   */
  replaceAll(kept: readonly Record[]): void {
    const replacement = `${randomUUID()}.log`;
    this.waiting = [];
    if (!this.append(replacement, kept)) return;
    attempt(() => rmSync(join(this.folder, this.name)));
    for (const [name, size] of this.older) {
      const claimed = join(this.folder, `${randomUUID()}.log`);
      attempt(() => {
        renameSync(join(this.folder, name), claimed);
        if (statSync(claimed).size === size) rmSync(claimed);
      });
    }
  }

  flush(): void {
    this.append(this.name, this.waiting.splice(0));
  }

  /** Returns whether the records were written. */
  private append(name: string, records: readonly Record[]): boolean {
    const write = (): true => {
      for (let start = 0; start < records.length; start += RECORDS_A_LINE) {
        const json = JSON.stringify(records.slice(start, start + RECORDS_A_LINE));
        mkdirSync(join(stateFolder(this.root), "cache"), { recursive: true });
        appendFileSync(join(this.folder, name), `${digest(json)} ${json}\n`);
      }
      return true;
    };
    return attempt(write) ?? false;
  }
}
