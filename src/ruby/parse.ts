import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { UsageError } from "../support/errors.js";
import { formatDiagnostics } from "./diagnostics.js";
import { wideEncodingOf } from "./encoding.js";
import { LIMITS, PAST_LIMIT } from "./limits.js";
import type { Node } from "./nodes.js";
import type { Comment, Parsed } from "./parsed.js";
import { localName, runPrism } from "./prism.js";
import type { Range } from "./source-map.js";
import { EVAL_PATH, sourceOf, type Source } from "./source.js";
import { parseTemplate } from "./template/parse.js";
import { isErb } from "./template/tags.js";
import { translate } from "./translate/translate.js";
import { TooDeep, type Ranges } from "./translate/translator.js";

export interface ParseOptions {
  /**
   * The Ruby to read the code as, such as `3.1.2`. The default is 4.0. Under 3.3, for example, `it` is a method call.
   * 3.1 and 3.2 are read with the grammar of 3.3.
   */
  readonly rubyVersion?: string | undefined;
  /** Local variables that exist before the code. */
  readonly locals?: readonly string[] | undefined;
}

export type { Comment };

/** A source with its tree. */
export interface ParsedFile extends Parsed {
  readonly source: Source;
  /** What it was parsed with. */
  readonly options: ParseOptions;
}

/** Prism's grammars, newest first. The oldest also reads Ruby 3.1 and 3.2. */
const GRAMMARS = ["4.1", "4.0", "3.4", "3.3"];

function ordinal(version: string): number {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major * 1000 + minor;
}

function grammarOf(rubyVersion = "4.0"): string {
  return GRAMMARS.find((grammar) => ordinal(rubyVersion) >= ordinal(grammar)) ?? "3.3";
}

/**
 * Parses Ruby 3.1 to 4.0 with Prism, and needs no Ruby to do so. It never throws on bad input: a syntax error becomes a
 * diagnostic. So does a file past one of these limits:
 *
 * - 10 MB.
 * - About 100 levels of brackets, blocks and the like.
 * - 1,000 levels of the tree, where each link of a chain of calls, operators or `elsif` is a level.
 *
 * A source whose path ends in `.erb` is parsed as a template. In its tree, an assignment to a variable of one letter
 * stands for each `<%= … %>`, and a call of one letter for the text after a tag.
 */
export function parse(source: Source, options: ParseOptions = {}): ParsedFile {
  if (source.bytes.length > LIMITS.size) return refused(source, options, PAST_LIMIT.size);
  const wide = wideEncodingOf(source.bytes);
  if (wide) return refused(source, options, `the file is in ${wide}, which Ruby cannot read; save it as UTF-8`);
  if (!isErb(source.path)) return { source, options, ...parseProgram(source.bytes, source, options) };
  return {
    source,
    options,
    ...parseTemplate(source, (program, ranges) => parseProgram(program, source, options, ranges)),
  };
}

function refused(source: Source, options: ParseOptions, message: string, range?: Range): ParsedFile {
  const diagnostic = { message, range: range ?? source.range(0, 0), wholeFile: !range };
  return { source, options, root: null, comments: [], diagnostics: [diagnostic] };
}

/** `program` has the offsets of `source`, and `ranges` makes the ranges of its nodes. */
function parseProgram(program: Buffer, source: Source, options: ParseOptions, ranges: Ranges = source): Parsed {
  const isTemplate = isErb(source.path);
  const result = runPrism(program, source.encoding, {
    version: grammarOf(options.rubyVersion),
    // Code that is not from a file may be part of a method or a loop, so `yield` and `break` are allowed in it.
    partial_script: source.path === EVAL_PATH || isTemplate,
    ...(isTemplate && { encoding: source.encoding }),
    ...(options.locals?.length ? { scopes: [options.locals.map(localName)] } : {}),
  });
  if (!result) return refused(source, options, PAST_LIMIT.nesting);

  const diagnostics = result.errors
    .map(({ message, location }) => ({
      message,
      range: errorRange(source, location.startOffset, location.endOffset()),
    }))
    .sort((a, b) => a.range.start - b.range.start);
  const comments = result.comments.map(({ location }) => commentAt(source, location.startOffset, location.endOffset()));
  try {
    return { root: translate(result.value, ranges), comments, diagnostics };
  } catch (error) {
    if (error instanceof TooDeep) return refused(source, options, PAST_LIMIT.depth, error.range);
    throw error;
  }
}

/** Prism reports an error at the end of a line as lying between the CR and the LF. We move it before the CR. */
function errorRange(source: Source, start: number, end: number): Range {
  const { bytes } = source;
  const outsideBreak = (at: number): number => (bytes[at] === 0x0a && bytes[at - 1] === 0x0d ? at - 1 : at);
  return source.range(outsideBreak(start), outsideBreak(end));
}

function commentAt(source: Source, start: number, end: number): Comment {
  const range = source.range(start, source.bytes[end - 1] === 0x0d ? end - 1 : end);
  return { range, text: source.text(range) };
}

/** For a pipe or a large file, we read at most one byte more than the size limit, which shows that it is too large. */
function readBounded(path: string): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const stats = fstatSync(descriptor);
    if (stats.isFile() && stats.size <= LIMITS.size) return readFileSync(descriptor);
    const head = Buffer.alloc(LIMITS.size + 1);
    let [length, added] = [0, 1];
    while (added > 0 && length < head.length) length += added = readSync(descriptor, head.subarray(length));
    return head.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

const READ_FAILURES: Record<string, string> = {
  ENOENT: "there is no such file. Check the path.",
  EISDIR: "it is a folder. Name a file in it.",
  EACCES: "permission denied. Make it readable, or leave it out.",
};

/** Parses the file at `path` in the folder `root`. It throws a `ChangelingError` if the file cannot be read. */
export function parseFile(root: string, path: string, options: ParseOptions = {}): ParsedFile {
  return parse(sourceOf(readSource(root, path), path), options);
}

/** The bytes that `parseFile` would parse. */
export function readSource(root: string, path: string): Buffer {
  try {
    return readBounded(resolve(root, path));
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new UsageError(`Cannot read ${path}: ${READ_FAILURES[code] ?? message}`);
  }
}

/** Gives the root of the tree alone, or null if there is no code. It throws a `ChangelingError` on a syntax error. */
export function parseCode(code: string, options: ParseOptions = {}): Node | null {
  const file = parse(sourceOf(code), options);
  if (file.diagnostics.length > 0) throw new UsageError(formatDiagnostics(file));
  return file.root;
}
