import { hash as digest } from "node:crypto";
import type { Node } from "../ruby/nodes.js";
import type { ParsedFile } from "../ruby/parse.js";
import { is } from "../ruby/tree.js";
import { subjectsOf } from "../subjects/find.js";
import { fingerprint } from "../subjects/fingerprint.js";
import type { Subject } from "../subjects/subject.js";
import type { Candidate } from "./candidates.js";

const ID_DIGITS = 5;

function sha256(text: string): string {
  return digest("sha256", text);
}

/**
 * Names the changes of one subject by the operator, the trees before and after, and the place among identical pairs.
 * It must see every candidate, in order, so that a name does not depend on which of them are kept.
 */
export function namerFor(subject: Subject): (candidate: Candidate) => string {
  const suffix = suffixOf(subject);
  const counts = new Map<string, number>();
  const prints = new Map<Node, string>();
  const printOf = (node: Node): string => prints.get(node) ?? prints.set(node, fingerprint(node)).get(node)!;
  return ({ operator, place: { node }, replacement }) => {
    // An endless method is emptied with nil.
    const after = replacement && operator !== "def/empty" ? printOf(replacement) : "";
    const pair = `${operator} ${printOf(node)} ${after}`;
    const count = counts.get(pair) ?? 0;
    counts.set(pair, count + 1);
    return `${pair} ${count}${suffix}`;
  };
}

/** Gives the id and the full hash for each name in turn. One whose digits are taken is hashed again. */
export function identifierFor({ expression, file, line }: Subject): (name: string) => { id: string; hash: string } {
  const taken = new Set<string>();
  return (name) => {
    let hash = sha256(name);
    while (taken.has(hash.slice(0, ID_DIGITS))) hash = sha256(hash);
    taken.add(hash.slice(0, ID_DIGITS));
    return { id: `evil:${expression}:${file.source.path}:${line}:${hash.slice(0, ID_DIGITS)}`, hash };
  };
}

/** By file and macro: the marks of the subjects that need one. */
const suffixes = new WeakMap<ParsedFile, Map<string, Map<Node, string>>>();

/**
 * What tells apart the subjects of a file that share an expression, whichever of them are selected: a macro's first
 * argument, and then their order.
 */
function suffixOf({ file, kind, name, node }: Subject): string {
  const macro = kind === "macro" ? name : "";
  if (!suffixes.has(file)) suffixes.set(file, new Map());
  const known = suffixes.get(file)!;
  if (!known.has(macro)) known.set(macro, suffixesIn(subjectsOf(file, { macros: macro ? [macro] : [] })));
  return known.get(macro)!.get(node) ?? "";
}

function suffixesIn(subjects: readonly Subject[]): Map<Node, string> {
  const counts = new Map<string, number>();
  const found = new Map<Node, string>();
  for (const { expression, kind, node } of subjects) {
    const call = is(node, "block", "numblock", "itblock") ? node.call : node;
    const first = kind === "macro" && is(call, "send") ? call.args[0] : undefined;
    const about = first ? fingerprint(first) : "";
    const count = counts.get(expression + about) ?? 0;
    counts.set(expression + about, count + 1);
    if (about || count > 0) found.set(node, ` ${about} ${count}`);
  }
  return found;
}
