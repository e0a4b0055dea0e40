import { Ajv, type ValidateFunction } from "ajv";
import { constants } from "node:buffer";
import { readFileSync } from "node:fs";
import { UsageError } from "../support/errors.js";
import { packaged } from "../support/package.js";
import { REPORT_VERSION, type Report, type ReportSubject } from "./document.js";
import { gapsOf } from "./gaps/gaps.js";
import { withMarks } from "./gaps/marks/marks.js";
import { sourceIn } from "./sources.js";

const NEWLINE = 0x0a;
let validator: ValidateFunction<Report> | undefined;

/** A report that `--report json` wrote, checked against the published schema. Its diffs are dropped. */
export function readReport(path: string): Report {
  const refuse = (fault: string, remedy = "Write one with `changeling --report json:FILE`."): UsageError =>
    new UsageError(`${path} is not a Changeling report: ${fault}. ${remedy}`);
  const bytes = bytesOf(path);
  let data: { version?: unknown } | null;
  try {
    data = byLine(bytes) ?? (JSON.parse(textOf(bytes), withoutDiff) as typeof data);
  } catch (error) {
    throw refuse(`it is not valid JSON (${(error as Error).message})`);
  }
  if (typeof data?.version === "number" && data.version > REPORT_VERSION) {
    throw refuse(`it has version ${data.version}, and this one reads ${REPORT_VERSION}`, "Use a later Changeling.");
  }
  validator ??= new Ajv({ validateSchema: false, allowUnionTypes: true }).compile<Report>(
    JSON.parse(readFileSync(packaged("schemas/report.schema.json"), "utf8")) as object,
  );
  if (!validator(data)) {
    const { instancePath, message } = validator.errors![0]!;
    throw refuse(`${instancePath || "it"} ${message}`);
  }
  const report = data;
  const broken = report.subjects.find((subject) => !isWhole(report, subject));
  if (broken) throw refuse(`${broken.expression} refers to a source or a test that is not in it`);
  if (![...report.neverKilled, ...report.unreliable.map(({ test }) => test)].every((test) => report.tests[test])) {
    throw refuse("it names a test that it does not list");
  }
  // A report of an earlier release has no gaps. They follow from the rest, so we always make them again.
  const marked = { ...report, subjects: withMarks(report) };
  return { ...marked, gaps: gapsOf(marked) };
}

function bytesOf(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = { ENOENT: "there is no such file", EISDIR: "it is a folder" }[code ?? ""] ?? message;
    throw new UsageError(`Cannot read ${path}: ${cause}. Name a file that \`--report json:FILE\` wrote.`);
  }
}

/** Windows PowerShell's `>` writes UTF-16, so we accept that too. The decoder drops the byte order mark. */
function textOf(bytes: Buffer): string {
  if (bytes.length > constants.MAX_STRING_LENGTH) throw new Error("one of over 512 MB must be as it was written");
  return new TextDecoder({ fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)]).decode(bytes);
}

function withoutDiff(key: string, value: unknown): unknown {
  return key === "diff" && typeof value === "string" ? undefined : value;
}

/** Reads a report that is laid out as it was written, without making one string of it. Null for any other layout. */
function byLine(bytes: Buffer): object | null {
  let start = bytes.indexOf(NEWLINE) + 1;
  const head = bytes.toString("utf8", 0, start);
  if (!head.startsWith("{") || !head.endsWith('"subjects":[\n') || !bytes.subarray(-4).equals(Buffer.from("\n]}\n"))) {
    return null;
  }
  const subjects: unknown[] = [];
  for (let end; (end = bytes.indexOf(NEWLINE, start)) < bytes.length - 1; start = end + 1) {
    const subject = JSON.parse(bytes.toString("utf8", start, end).replace(/,$/, "")) as { mutations?: unknown };
    // `delete` would make V8 store each mutation as a hash table, so the diff is set to undefined.
    if (Array.isArray(subject?.mutations)) for (const it of subject.mutations) if (it?.diff) it.diff = undefined;
    subjects.push(subject);
  }
  return { ...(JSON.parse(`${head}]}`) as object), subjects };
}

function isWhole(report: Report, { file, line, lastLine, tests, neutralFailure, mutations }: ReportSubject): boolean {
  if (!Object.hasOwn(report.sources, file)) return false;
  const source = sourceIn(report, file);
  const size = source.bytes.length;
  const isListed = (test: number | null): boolean => test === null || test < report.tests.length;
  return (
    line <= lastLine &&
    lastLine <= source.lineAt(size) &&
    tests.every(isListed) &&
    isListed(neutralFailure?.test ?? null) &&
    mutations.every(
      ({ killedBy, tests = [], edits }) =>
        isListed(killedBy) && tests.every(isListed) && edits.every(({ start, end }) => start <= end && end <= size),
    )
  );
}
