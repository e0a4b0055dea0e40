import * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import type { SourceMap } from "../source-map.js";
import { joinContinued, linesOf, type Quoting } from "./lines.js";
import { enclosed, statementsOf } from "./statements.js";
import { startOf, type PrismNode, type Translations, type Translator } from "./translator.js";

type Plain = Prism.StringNode | Prism.SymbolNode | Prism.XStringNode | Prism.RegularExpressionNode;
type Literal = Pick<Plain, "location" | "openingLoc" | "closingLoc"> &
  (Pick<Plain, "contentLoc" | "unescaped"> | { parts: PrismNode[] });

function openingOf(node: Literal, t: Translator): string {
  return node.openingLoc ? t.text(node.openingLoc) : "";
}

function quotingOf(opening: string): Quoting {
  if (opening === "" || opening === "?" || opening === ":") return { kind: "word" };
  if (/^<<[-~]?'/.test(opening)) return { kind: "raw" };
  return { kind: /^(:?'|%[qs])/.test(opening) ? "single" : "double" };
}

function partsOf(node: Literal, quoting: Quoting, t: Translator): Node[] {
  if (!("parts" in node)) return linesOf(node, quoting, t);
  return node.parts.flatMap((part) =>
    part instanceof Prism.StringNode && !part.openingLoc ? linesOf(part, quoting, t) : t.pattern(part, false),
  );
}

function heredocMap(node: Literal, t: Translator): SourceMap {
  const { source } = t;
  const first = "parts" in node ? node.parts[0]?.location : node.contentLoc;
  const closing = node.closingLoc ?? t.trim(node.location, node.location.length, 0);
  const end = startOf(closing);
  const start = first?.length ? Math.min(source.lineStart(source.lineAt(first.startOffset)), end) : end;
  const lineBreak = /\r?\n$/.exec(t.text(closing))?.[0] ?? "";
  return t.map(node.openingLoc, {
    heredoc_body: source.range(start, end),
    heredoc_end: t.trim(closing, 0, lineBreak.length),
  });
}

/** The parts and the source map of a string, a symbol or a backtick command. */
function contents(node: Literal, t: Translator): { parts: Node[]; loc: SourceMap } {
  const opening = openingOf(node, t);
  const parts = partsOf(node, quotingOf(opening), t);
  if (!opening.startsWith("<<")) {
    return { parts, loc: t.map(node.location, { begin: node.openingLoc, end: node.closingLoc }) };
  }
  if (!opening.startsWith("<<~")) return { parts, loc: heredocMap(node, t) };
  // When a line starts with `#{}`, stripping its indentation leaves an empty `str`, which we remove.
  const lines = opening[3] === "'" ? parts : joinContinued(parts, t);
  return { parts: lines.filter((part) => part.type !== "str" || part.value !== ""), loc: heredocMap(node, t) };
}

const text =
  (plain: "str" | "sym", composed: "dstr" | "dsym") =>
  (node: Literal, t: Translator): Node => {
    if ("unescaped" in node && !node.openingLoc) {
      return { type: plain, value: node.unescaped.value, loc: t.map(node.location) };
    }
    const { parts, loc } = contents(node, t);
    const [only] = parts;
    if (parts.length === 1 && only?.type === "str") return { type: plain, value: only.value, loc };
    if (!only && plain === "str" && node.openingLoc?.length === 1) return { type: "str", value: "", loc };
    return { type: composed, parts, loc };
  };

/** A word of `%w[]` or `%i[]` with no `#{}` in it becomes one node, even if Prism splits it into several. */
export function asWord(word: Node, t: Translator): Node {
  if (word.type !== "dstr" && word.type !== "dsym") return word;
  if (!word.parts.every((part) => part.type === "str")) return word;
  const value = word.parts.map((part) => part.value).join("");
  return { type: word.type === "dstr" ? "str" : "sym", value, loc: t.map(word.loc!.expression) };
}

function command(node: Literal, t: Translator): Node {
  return { type: "xstr", ...contents(node, t) };
}

function regexp(node: Literal, t: Translator): Node {
  const closing = t.at(node.closingLoc!);
  const end = t.source.range(closing.start, Math.min(closing.start + 1, closing.end));
  const letters = t.source.range(end.end, closing.end);
  const delimiters = openingOf(node, t).slice(-1) + t.text(end);
  return {
    type: "regexp",
    parts: partsOf(node, { kind: "regexp", delimiters }, t),
    options: { type: "regopt", flags: [...new Set(t.text(letters))].sort(), loc: t.map(letters) },
    loc: t.map(node.location, { begin: node.openingLoc, end }),
  };
}

/** `if /a/` */
function lastLineMatch(node: Literal, t: Translator): Node {
  return { type: "match_current_line", regexp: regexp(node, t), loc: t.map(node.location) };
}

export const strings = {
  StringNode: text("str", "dstr"),
  InterpolatedStringNode: text("str", "dstr"),
  SymbolNode: text("sym", "dsym"),
  InterpolatedSymbolNode: text("sym", "dsym"),
  XStringNode: command,
  InterpolatedXStringNode: command,
  RegularExpressionNode: regexp,
  InterpolatedRegularExpressionNode: regexp,
  MatchLastLineNode: lastLineMatch,
  InterpolatedMatchLastLineNode: lastLineMatch,
  EmbeddedStatementsNode: (node, t) => enclosed(node.openingLoc, statementsOf(node.statements, t), node.closingLoc, t),
  EmbeddedVariableNode: (node, t) => t.node(node.variable),
} satisfies Partial<Translations>;
