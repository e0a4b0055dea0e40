import { attachComments } from "../../src/ruby/comments.js";
import type { ParsedFile } from "../../src/ruby/parse.js";
import { sexp } from "../../src/ruby/sexp.js";
import { RANGE_NAMES, type Range } from "../../src/ruby/source-map.js";
import { descendants } from "../../src/ruby/tree.js";
import type { Expected } from "./oracle.js";
import { fromText, fromTree, type Trip } from "./round-trip.js";

export interface Difference {
  /** Differences of one kind are counted together. */
  readonly kind: string;
  readonly detail: string;
}

/** How many things were looked at in one file, and one difference for each that failed. */
export interface Outcome {
  readonly checked: number;
  readonly differences: readonly Difference[];
}

export interface Check {
  readonly name: string;
  readonly unit: "files" | "nodes";
  /** The share that must pass, in percent. */
  readonly target: number;
  run(file: ParsedFile, expected: Expected): Outcome;
}

const SKIPPED: Outcome = { checked: 0, differences: [] };
const PASSED: Outcome = { checked: 1, differences: [] };

function failed(kind: string, detail: string): Outcome {
  return { checked: 1, differences: [{ kind, detail }] };
}

/** Fails with the first lines in which two s-expressions differ. */
function firstDifference(ours: string, theirs: string): Outcome {
  const [these, those] = [ours.split("\n"), theirs.split("\n")];
  const at = these.findIndex((line, index) => line !== those[index]);
  const lines = [these[at], those[at]].map((line) => line?.trim().slice(0, 100) ?? "");
  return failed(lines.map((line) => /[\w?-]+/.exec(line)?.[0]).join(" for "), lines.join(" for "));
}

/** Which characters `inspect` escapes depends on the Ruby and on its Unicode tables, so both sides drop the escapes. */
function unescaped(text: string): string {
  return text.replace(/\\(?:u([\dA-F]{4})|u\{(\w+)\}|x([0-7][\dA-F])|.)/g, (escape, ...digits: string[]) => {
    const code = digits[0] ?? digits[1] ?? digits[2];
    return code ? String.fromCodePoint(parseInt(code, 16)) : escape;
  });
}

function accepted({ diagnostics: [first] }: ParsedFile, expected: Expected): Outcome {
  if ("error" in expected) return SKIPPED;
  return first ? failed(first.message, `line ${first.range.line}`) : PASSED;
}

const compared = new WeakMap<ParsedFile, Outcome>();

function trees(file: ParsedFile, expected: Expected): Outcome {
  if ("error" in expected || file.diagnostics.length > 0) return SKIPPED;
  if (!compared.has(file)) {
    const [ours, theirs] = [unescaped(sexp(file.root)), unescaped(expected.sexp)];
    compared.set(file, ours === theirs ? PASSED : firstDifference(ours, theirs));
  }
  return compared.get(file)!;
}

/** Each node beside the gem's, in a file whose trees are the same. */
function paired(file: ParsedFile, expected: Expected) {
  if (!file.root || "error" in expected || trees(file, expected) !== PASSED) return [];
  return [...descendants(file.root)].map((node, index) => ({ node, theirs: expected.nodes[index]! }));
}

function show(range: Range | null): string | undefined {
  return range ? `${range.line}:${range.column}-${range.lastLine}:${range.lastColumn}` : undefined;
}

function ranges(file: ParsedFile, expected: Expected): Outcome {
  const pairs = paired(file, expected);
  const differences = pairs.flatMap(({ node, theirs }) => {
    const name = RANGE_NAMES.find((name) => show(node.loc![name]) !== theirs.ranges[name]);
    return name
      ? [{ kind: `${node.type} ${name}`, detail: `${show(node.loc![name])} for ${theirs.ranges[name]}` }]
      : [];
  });
  return { checked: pairs.length, differences };
}

function comments(file: ParsedFile, expected: Expected): Outcome {
  const [pairs, attached] = [paired(file, expected), attachComments(file)];
  for (const { node, theirs } of pairs) {
    const lines = (attached.get(node) ?? []).map(({ range }) => range.line).join();
    if (lines !== theirs.comments.join()) return failed(node.type, `lines [${lines}] for [${theirs.comments.join()}]`);
  }
  return pairs.length > 0 ? PASSED : SKIPPED;
}

function roundTrip(trip: (file: ParsedFile) => Trip): Check["run"] {
  return (file) => {
    if (file.diagnostics.length > 0) return SKIPPED;
    const { result, same } = trip(file);
    const [error] = result.diagnostics;
    if (error) return failed(error.message, result.source.lineText(error.range.line).trim());
    return same ? PASSED : firstDifference(sexp(result.root), sexp(file.root));
  };
}

/** One row a check. */
export const CHECKS: readonly Check[] = [
  { name: "accepted", unit: "files", target: 99.9, run: accepted },
  { name: "trees", unit: "files", target: 99, run: trees },
  { name: "ranges", unit: "nodes", target: 99.9, run: ranges },
  { name: "comments", unit: "files", target: 99, run: comments },
  { name: "round trip from the tree", unit: "files", target: 100, run: roundTrip(fromTree) },
  { name: "round trip with the text", unit: "files", target: 100, run: roundTrip(fromText) },
];
