import type { Node } from "../nodes.js";
import type { ParsedFile } from "../parse.js";
import type { SourceMap, Span } from "../source-map.js";
import type { Source } from "../source.js";
import { descendants, is } from "../tree.js";
import { emit } from "../unparse/emitters.js";
import { isHole, type Context, type Layout } from "../unparse/layout.js";
import { declaredBy, opensScope, withinScope } from "../unparse/scope.js";
import { BODY, type Slot } from "../unparse/slot.js";

/** A node of the parsed tree, with the slot it stood in and the way it was written. */
export interface Origin {
  readonly node: Node;
  readonly slot: Slot;
  readonly layout: Layout;
  /** All local variables of the enclosing method, wherever in it they are declared. */
  readonly locals: ReadonlySet<string>;
}

/** The span covers the body's lines and the terminator's line. `marker` is the offset of the opening `<<~SQL`. */
export interface Heredoc extends Span {
  readonly marker: number;
}

interface FileInfo {
  readonly source: Source;
  /** The file's contents, with one character per byte. */
  readonly raw: string;
  readonly newline: string;
  /** The key is the node's source map, because a changed copy of a node shares that with the original. */
  readonly origins: ReadonlyMap<SourceMap, Origin>;
  /** Sorted by where their bodies start. */
  readonly heredocs: readonly Heredoc[];
  /** The strings, regexps and `%w[]` lists that span several lines. */
  readonly literals: readonly Span[];
}

/** What we need to know about the source around one subject in order to edit it. */
export interface EditContext extends FileInfo {
  readonly subject: Node;
  /** The subject's lines, with the bodies of the heredocs that start on them. */
  readonly region: Span;
}

const fileInfos = new WeakMap<ParsedFile, FileInfo>();
/** The changes to one subject are made one after another, so we cache only the latest context of each file. */
const latestContexts = new WeakMap<ParsedFile, EditContext>();

export function emitContextOf(
  source: Source,
  slot: Slot,
  locals: ReadonlySet<string>,
  original: Node | null,
  inOriginalSlot: boolean,
): Context {
  const written: Context["written"] = (range) => {
    const span = typeof range === "string" ? original?.loc![range] : range;
    return span ? source.text(span) : null;
  };
  return { slot, locals, editing: true, original, inOriginalSlot, written, fits: () => true };
}

function localsOf(root: Node, given: readonly string[] = []): Set<string> {
  const locals = new Set(given);
  for (const node of withinScope(root)) for (const name of declaredBy(node)) locals.add(name);
  return locals;
}

function originsOf({ source, root, options }: ParsedFile): Map<SourceMap, Origin> {
  const origins = new Map<SourceMap, Origin>();
  const waiting = root ? [{ node: root, slot: BODY, locals: localsOf(root, options.locals) }] : [];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, slot } = next;
    const locals = opensScope(node) ? localsOf(node) : next.locals;
    const layout = emit(node, emitContextOf(source, slot, locals, node.loc ? node : null, true));
    if (node.loc) origins.set(node.loc, { node, slot, layout, locals });
    for (const part of layout.heredoc ?? layout.parts) if (isHole(part)) waiting.push({ ...part, locals });
  }
  return origins;
}

function fileInfoOf(file: ParsedFile): FileInfo {
  const { source, root } = file;
  const raw = source.bytes.toString("latin1");
  const [heredocs, literals]: [Heredoc[], Span[]] = [[], []];
  for (const node of root ? descendants(root) : []) {
    const { expression, begin, heredoc_body: body, heredoc_end: terminator } = node.loc!;
    if (body)
      heredocs.push({ marker: expression!.start, start: body.start, end: source.lineStart(terminator!.line + 1) });
    const isQuoted =
      is(node, "str", "dstr", "sym", "dsym", "xstr", "regexp") ||
      (node.type === "array" && begin && raw[begin.start] === "%");
    if (isQuoted && expression!.line < expression!.lastLine) literals.push(expression!);
  }
  heredocs.sort((a, b) => a.start - b.start);
  return { source, raw, newline: /\r?\n/.exec(raw)?.[0] ?? "\n", origins: originsOf(file), heredocs, literals };
}

export function editContextOf(file: ParsedFile, subject: Node): EditContext {
  const known = latestContexts.get(file);
  if (known?.subject === subject) return known;
  const whole = fileInfos.get(file) ?? fileInfoOf(file);
  fileInfos.set(file, whole);
  const { source } = file;
  const extent = subject.loc?.expression;
  if (!extent || whole.origins.get(subject.loc)?.node !== subject) {
    throw new RangeError(`The ${subject.type} to change is not a node of the tree of ${source.path}.`);
  }
  const [start, lineEnd] = [source.lineStart(extent.line), source.lineStart(extent.lastLine + 1)];
  const heredocs = whole.heredocs.filter(({ marker }) => marker >= start && marker < lineEnd);
  const end = heredocs.reduce((furthest, heredoc) => Math.max(furthest, heredoc.end), lineEnd);
  const within = (offset: number): boolean => offset >= start && offset < end;
  const context = {
    ...whole,
    subject,
    region: { start, end },
    heredocs: whole.heredocs.filter(({ marker }) => within(marker)),
    literals: whole.literals.filter((literal) => literal.start < end && literal.end > start),
  };
  latestContexts.set(file, context);
  return context;
}
