import { createHash } from "node:crypto";
import type { Edit } from "../ruby/edit.js";
import { codecOf } from "../ruby/encoding.js";
import type { Span } from "../ruby/source-map.js";
import { sourceOf, type Source } from "../ruby/source.js";
import type { Bytes, Facts, ReportEdit, ReportSource } from "./document.js";
import { wellFormed } from "./visible.js";

export function sha256(bytes: Buffer): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** A whole file, as a report stores it. `text` is read as UTF-8, so a file with other bytes also gets `base64`. */
export function storedSource(source: Source): ReportSource {
  const { bytes, encoding } = source;
  const text = wellFormed(source.text({ start: 0, end: bytes.length }));
  return { sha256: sha256(bytes), encoding, ...holding(bytes, text, Buffer.from(text)) };
}

export function storedEdit(source: Source, { start, end, bytes }: Edit): ReportEdit {
  const text = codecOf(source.encoding).decode(bytes);
  const clean = wellFormed(text);
  return { start, end, ...holding(bytes, clean, clean === text ? source.encode(text) : null) };
}

function holding(bytes: Buffer, text: string, encoded: Buffer | null): Bytes {
  return encoded?.equals(bytes) ? { text } : { text, base64: bytes.toString("base64") };
}

export function editBytes(source: Source, { text, base64 }: Bytes): Buffer {
  return base64 === undefined ? source.encode(text) : Buffer.from(base64, "base64");
}

const opened = new WeakMap<ReportSource, Source>();

/** A file as it was in the run. */
export function sourceIn({ sources }: Pick<Facts, "sources">, file: string): Source {
  const stored = sources[file]!;
  if (!opened.has(stored)) {
    const bytes = stored.base64 === undefined ? Buffer.from(stored.text) : Buffer.from(stored.base64, "base64");
    opened.set(stored, sourceOf(bytes, file));
  }
  return opened.get(stored)!;
}

/** From the start of the first edit to the end of the last. */
export function spanOf(edits: readonly Span[]): Span {
  return { start: Math.min(...edits.map(({ start }) => start)), end: Math.max(...edits.map(({ end }) => end)) };
}

/** The text that stands in `span` once the edits, all of which lie inside it, are made. */
export function editedText(source: Source, span: Span, edits: readonly ReportEdit[]): string {
  let text = "";
  let position = span.start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    text += source.text({ start: position, end: edit.start });
    text += edit.base64 === undefined ? edit.text : codecOf(source.encoding).decode(editBytes(source, edit));
    position = edit.end;
  }
  return text + source.text({ start: position, end: span.end });
}
