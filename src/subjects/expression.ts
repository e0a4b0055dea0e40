import { isAbsolute, posix, relative } from "node:path";
import picomatch from "picomatch";
import type { Node } from "../ruby/nodes.js";
import { descendants } from "../ruby/tree.js";
import type { Subject } from "./subject.js";

/** A parsed expression, which is text that selects subjects. */
export type Expression =
  /** `Foo::Bar`, which can also be the constant `Bar` of `Foo` */
  | { readonly form: "scope"; readonly scope: string }
  /** `Foo*`, or `*` with an empty scope */
  | { readonly form: "namespace"; readonly scope: string }
  /** `Foo#bar`, `Foo.bar` and `Foo@bar`. An empty name, as in `Foo#`, selects all members of that kind. */
  | { readonly form: "member"; readonly scope: string; readonly separator: string; readonly name: string }
  | { readonly form: "descendants"; readonly scope: string }
  | { readonly form: "source"; readonly glob: string }
  /** A file, a folder or `FILE:LINE` */
  | { readonly form: "path"; readonly path: string; readonly line: number | null };

/** The properties of a subject that an expression is matched against. */
export interface Candidate {
  readonly expression: string;
  readonly alias?: string | undefined;
  readonly scope: string;
  /** Relative to the project's root. */
  readonly file: string;
  readonly line: number;
  readonly lastLine?: () => number;
  /** What its scope inherits from or mixes in. Without these, `descendants:Foo` matches `Foo` alone. */
  readonly ancestors?: (() => readonly string[]) | undefined;
}

export function candidateOf(subject: Subject): Candidate {
  const { expression, alias, scope, file, node, signature = node, ancestors } = subject;
  const { line } = signature.loc!.expression!;
  return { expression, alias, scope, file: file.source.path, line, lastLine: () => lastLineOf(node), ancestors };
}

/** The body of a heredoc lies past the end of the node that holds its marker. */
function lastLineOf(node: Node): number {
  let last = node.loc!.expression!.lastLine;
  for (const { loc } of descendants(node)) last = Math.max(last, loc?.heredoc_end?.line ?? 0);
  return last;
}

const CONSTANT = String.raw`[\p{Lu}\p{Lt}][\w\P{ASCII}]*`;
const NAMED = new RegExp(
  String.raw`^(descendants:)?(?:::)?(${CONSTANT}(?:::${CONSTANT})*)(?:(\*|::\*)|([#.@])(.*))?$`,
  "su",
);

/** Whatever is not one of the other forms is a path. */
export function parseExpression(text: string): Expression {
  if (text === "*") return { form: "namespace", scope: "" };
  if (text.startsWith("source:")) return { form: "source", glob: text.slice("source:".length) };

  const [, prefix, scope, star, separator, name = ""] = NAMED.exec(text) ?? [];
  // `Legacy.rb` and `Shop.old/cart.rb` are files.
  const isFileName = separator === "." && /(^|\.)rb(:\d+)?$|.\//.test(name);
  if (scope && prefix && !star && !separator) return { form: "descendants", scope };
  if (scope && !prefix && !isFileName) {
    return separator ? { form: "member", scope, separator, name } : { form: star ? "namespace" : "scope", scope };
  }

  // `changeling search` prints `FILE:LINE:COLUMN`, so we accept a column and ignore it.
  const [, path = text, line] = /^(.+?):(\d+)(?::\d+)?$/s.exec(text) ?? [];
  if (!line && /[*]/.test(path) && path.includes("/")) return { form: "source", glob: path };
  return { form: "path", path, line: line ? Number(line) : null };
}

/** Whether an expression selects by path or glob, and not by name. */
export function isPlace(text: string): boolean {
  return !("scope" in parseExpression(text));
}

/** The same expression with its path or glob changed. One that has neither stays as it is. */
export function withPath(text: string, change: (path: string) => string): string {
  const expression = parseExpression(text);
  if (expression.form === "source") return `source:${change(expression.glob)}`;
  if (expression.form !== "path") return text;
  const changed = change(expression.path) + (expression.line === null ? "" : `:${expression.line}`);
  return parseExpression(changed).form === "path" ? changed : `./${changed}`;
}

/** A path in the form that subjects use: relative to the root, with no leading `./` and no trailing slash. */
export function fromRoot(root: string, path: string): string {
  return tidy(isAbsolute(path) ? relative(root, path) : path);
}

function tidy(path: string): string {
  return posix.normalize(path).replace(/(?<=.)\/$/, "");
}

const matchers = new Map<string, (candidate: Candidate) => boolean>();

export function matches(text: string, candidate: Candidate): boolean {
  if (!matchers.has(text)) matchers.set(text, matcherOf(parseExpression(text)));
  return matchers.get(text)!(candidate);
}

function matcherOf(wanted: Expression): (candidate: Candidate) => boolean {
  switch (wanted.form) {
    case "scope":
      return ({ scope, expression }) => scope === wanted.scope || expression === wanted.scope;
    case "namespace":
      return ({ scope, expression }) =>
        wanted.scope === "" || expression === wanted.scope || `${scope}::`.startsWith(`${wanted.scope}::`);
    case "member": {
      const start = wanted.scope + wanted.separator;
      const fits = (name?: string): boolean =>
        !!name?.startsWith(start) && isNamed(name.slice(start.length), wanted.name);
      return ({ expression, alias }) => fits(expression) || fits(alias);
    }
    case "descendants":
      return ({ scope, ancestors }) => scope === wanted.scope || (ancestors?.().includes(wanted.scope) ?? false);
    case "source": {
      const isMatch = picomatch(tidy(wanted.glob));
      return ({ file }) => isMatch(file);
    }
    case "path": {
      const path = tidy(wanted.path);
      const { line } = wanted;
      if (line === null) return ({ file }) => path === "." || file === path || file.startsWith(`${path}/`);
      return (it) => it.file === path && it.line <= line && line <= (it.lastLine?.() ?? it.line);
    }
  }
}

/** A computed name matches what it could expand to: `small_price` matches `define_method("#{size}_price")`. */
function isNamed(name: string, wanted: string): boolean {
  if (wanted === "" || wanted === name) return true;
  const [start = "", end] = name.split(/#\{.*\}/);
  if (end === undefined || start + end === "") return false;
  return wanted.length > start.length + end.length && wanted.startsWith(start) && wanted.endsWith(end);
}
