import { mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { marshal } from "./frames.js";

/** A run's scratch folder, outside the project. */
export class Workspace {
  // RUBYOPT will name a file in here, and has no way to quote a space.
  readonly folder = realpathSync(mkdtempSync(join(/\s/.test(tmpdir()) ? "/tmp" : tmpdir(), "changeling-")));

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: Uint8Array | string): string {
    const path = this.path(name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.new`, content);
    renameSync(`${path}.new`, path);
    return path;
  }

  /** For `ChangelingAgent.stored`. */
  store(name: string, value: unknown): void {
    this.write(name, marshal(value));
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
