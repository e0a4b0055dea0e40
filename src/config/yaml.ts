import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from "yaml";
import { UsageError } from "../support/errors.js";

/** A YAML file that holds a map, and knows where each of its parts is. */
export interface YamlMap {
  readonly data: Readonly<Record<string, unknown>>;
  /** `file:line:column: ` of the entry that the path leads to, or of the nearest one above it. */
  place(path: readonly PropertyKey[]): string;
}

export function readYamlMap(root: string, file: string, megabytes = 1): YamlMap {
  const lineCounter = new LineCounter();
  const document = parseDocument(readText(root, file, megabytes), { lineCounter, prettyErrors: false, merge: true });
  const at = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${file}:${line}:${col}: `;
  };

  const [error] = document.errors;
  if (error) throw new UsageError(`${at(error.pos[0])}This is not valid YAML. ${error.message}.`);
  const data = dataOf(document, at(0)) ?? {};
  if (!isRecord(data)) throw new UsageError(`${at(0)}Expected keys with values, such as \`jobs: 4\`.`);
  return { data, place: (path) => at(offsetOf(document.contents, path) ?? 0) };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function readText(root: string, file: string, megabytes: number): string {
  const path = join(root, file);
  if (statSync(path).size > megabytes * 2 ** 20) throw new UsageError(`${file} is over its limit of ${megabytes} MB.`);
  const bytes = readFileSync(path);
  // Windows PowerShell's `>` writes UTF-16. A decoder drops the byte order mark.
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    return bytes.toString("latin1").replace(/\r\n?/g, "\n");
  }
}

function dataOf(document: Document, place: string): unknown {
  try {
    return document.toJS({ maxAliasCount: 100 });
  } catch (error) {
    throw new UsageError(`${place}This is not valid YAML. ${(error as Error).message}.`);
  }
}

function offsetOf(node: unknown, [step, ...rest]: readonly PropertyKey[]): number | undefined {
  if (step === undefined) return undefined;
  const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
  const item = isSeq(node) ? node.items[Number(step)] : undefined;
  const start = pair?.key ?? item;
  return offsetOf(pair?.value ?? item, rest) ?? (isNode(start) ? start.range?.[0] : undefined);
}
