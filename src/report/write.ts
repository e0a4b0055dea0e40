import {
  chmodSync,
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";

const CHUNK = 64 * 1024;

function* chunks(pieces: Iterable<string>): Iterable<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk) yield chunk;
}

/** Writes the pieces to a stream. It waits if the reader is slow, and stops if the reader has gone. */
export async function writeStream(stream: NodeJS.WritableStream, pieces: Iterable<string>): Promise<void> {
  for (const chunk of chunks(pieces)) {
    if (await new Promise((resolve) => stream.write(chunk, resolve))) return;
  }
}

/**
 * Replaces a file in one step, so that a reader never sees half of it. A symlink is followed, and a device or a pipe is
 * written to directly.
 */
export function writeAtomically(path: string, content: Buffer | Iterable<string>, mode?: number): void {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) return fill(path, content);
  const target = old ? realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
  mkdirSync(dirname(target), { recursive: true });
  try {
    fill(draft, content, mode);
    if (old) chmodSync(draft, mode ?? old.mode);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

function fill(path: string, content: Buffer | Iterable<string>, mode?: number): void {
  const file = openSync(path, "w", mode);
  try {
    for (const chunk of Buffer.isBuffer(content) ? [content] : chunks(content)) writeFileSync(file, chunk);
  } finally {
    closeSync(file);
  }
}
