import { applyEdits, type Edit } from "./edit.js";
import { codecOf } from "./encoding.js";
import type { Span } from "./source-map.js";
import type { Source } from "./source.js";

const POLICIES = ["accept", "warn", "raise"] as const;

/**
 * What a `Rewriter` does when two edits clash.
 *
 * - `"raise"`, the default: the second edit throws a `ClobberingError`, and is not made.
 * - `"warn"`: it settles the clash, and gives the error to `onWarning`.
 * - `"accept"`: it settles the clash.
 */
export type Policy = (typeof POLICIES)[number];

export interface Policies {
  /** Two removals overlap in part. Settled by removing all of both. */
  readonly crossingDeletions: Policy;
  /** One range is given two texts. Settled by keeping the later. */
  readonly differentReplacements: Policy;
  /** An edit that adds text lies inside a range that is replaced or removed. Settled by dropping that edit. */
  readonly swallowedInsertions: Policy;
}

/** A policy for each kind of clash. Ranges that overlap in part always raise if either edit adds text. */
export interface RewriterOptions extends Partial<Policies> {
  /** Is called under the policy `"warn"`. The default is `process.emitWarning`. */
  readonly onWarning?: (clash: ClobberingError) => void;
}

/** Text is written in the source's encoding; bytes as they are. */
export type Content = string | Buffer;

/** The edits that were requested for one range. */
export interface Action extends Span {
  readonly before: Buffer;
  /** Null if the range keeps its text. */
  readonly replacement: Buffer | null;
  readonly after: Buffer;
}

export type Clash = keyof Policies | "crossingInsertions";

const NOTHING = Buffer.alloc(0);

const CLASHES: Record<Clash, string> = {
  crossingDeletions: "Two removals overlap",
  differentReplacements: "One range has two different replacements",
  swallowedInsertions: "An edit lies inside a range that is replaced",
  crossingInsertions: "Two edits overlap in part, and one of them adds text",
};

function describe(action: Action, source: Source): string {
  const { line, column } = source.range(action.start, action.end);
  const show = (bytes: Buffer): string => JSON.stringify(codecOf(source.encoding).decode(bytes));
  const old = JSON.stringify(source.text(action));
  const steps = [
    action.before.length > 0 && `insert ${show(action.before)} before ${old}`,
    action.replacement &&
      (action.replacement.length > 0 ? `replace ${old} with ${show(action.replacement)}` : `remove ${old}`),
    action.after.length > 0 && `insert ${show(action.after)} after ${old}`,
  ];
  return `${source.path}:${line}:${column + 1}: ${steps.filter(Boolean).join(", ")}`;
}

/** The error for two edits that clash. Its message shows both. */
export class ClobberingError extends Error {
  override readonly name = "ClobberingError";

  constructor(
    /** The kind of clash: the name of its option, or `"crossingInsertions"`. */
    readonly clash: Clash,
    /** The two edits, each with `start`, `end`, `before`, `replacement` and `after`. */
    readonly actions: readonly [Action, Action],
    source: Source,
  ) {
    super([`${CLASHES[clash]}:`, ...actions.map((action) => describe(action, source))].join("\n  "));
  }
}

function addsText({ before, replacement, after }: Action): boolean {
  return before.length > 0 || after.length > 0 || !!replacement?.length;
}

/** An empty range at the start or end of another range counts as next to it, and not as inside it. */
function contains(outer: Span, inner: Span): boolean {
  if (inner.start === inner.end) return outer.start < inner.start && inner.end < outer.end;
  return outer.start <= inner.start && inner.end <= outer.end;
}

function sameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end;
}

function clashOf(a: Action, b: Action): Clash | null {
  if (sameSpan(a, b))
    return a.replacement && b.replacement && !a.replacement.equals(b.replacement) ? "differentReplacements" : null;
  if (contains(a, b)) return a.replacement && addsText(b) ? "swallowedInsertions" : null;
  if (contains(b, a)) return clashOf(b, a);
  if (a.end <= b.start || b.end <= a.start) return null;
  return addsText(a) || addsText(b) ? "crossingInsertions" : "crossingDeletions";
}

/** Merges two actions on one range. The later insertions go outside the earlier ones. */
function merge(earlier: Action, later: Action): Action {
  return {
    start: later.start,
    end: later.end,
    before: Buffer.concat([later.before, earlier.before]),
    replacement: later.replacement ?? earlier.replacement,
    after: Buffer.concat([earlier.after, later.after]),
  };
}

/**
 * Collects edits to one source. It writes no file, and does not parse its result. A range is any `{ start, end }` in
 * bytes of the original source, such as those in a node's `loc`, so no edit moves another. `Content` is a string, which
 * is written in the source's encoding, or a Buffer, which is written as it is.
 *
 * The result does not depend on the order of edits to different ranges: what is put around a wider range lies outside
 * what is put around a narrower one. At one and the same range, a later insertion goes outside an earlier one, and both
 * go outside a replacement.
 */
export class Rewriter {
  #actions: Action[] = [];

  constructor(
    readonly source: Source,
    private readonly options: RewriterOptions = {},
  ) {
    for (const clash of Object.keys(CLASHES) as (keyof Policies)[]) {
      const policy = options[clash] ?? "raise";
      if (!POLICIES.includes(policy)) throw new TypeError(`${clash} takes accept, warn or raise, and not ${policy}.`);
    }
  }

  /** Puts the content in the place of the range. */
  replace(range: Span, content: Content): this {
    return this.#add(range, NOTHING, content, NOTHING);
  }

  /** Replaces the range with nothing. */
  remove(range: Span): this {
    return this.replace(range, NOTHING);
  }

  /** Puts content on both sides of the range. */
  wrap(range: Span, before: Content, after: Content): this {
    return this.#add(range, before, null, after);
  }

  /** Puts the content ahead of the range. */
  insertBefore(range: Span, content: Content): this {
    return this.wrap(range, content, NOTHING);
  }

  /** Puts the content after the range. */
  insertAfter(range: Span, content: Content): this {
    return this.wrap(range, NOTHING, content);
  }

  /** Keeps all the edits that the function makes, or none if it throws. It must not be `async`. Transactions nest. */
  transaction(edit: (rewriter: this) => void): this {
    const count = this.#actions.length;
    try {
      edit(this);
    } catch (error) {
      this.#actions.length = count;
      throw error;
    }
    return this;
  }

  /** One edit for each changed place, in source order. They neither overlap nor touch. */
  edits(): Edit[] {
    const edits: Edit[] = [];
    const push = (start: number, end: number, bytes: Buffer): void => {
      const previous = edits.at(-1);
      if (!previous || previous.end < start) {
        if (start < end || bytes.length > 0) edits.push({ start, end, bytes });
      } else {
        edits[edits.length - 1] = {
          start: previous.start,
          end: Math.max(previous.end, end),
          bytes: Buffer.concat([previous.bytes, bytes]),
        };
      }
    };
    const open: Action[] = [];
    const closeUpTo = (action: Action | null): void => {
      for (let outer = open.at(-1); outer && !(action && contains(outer, action)); outer = open.at(-1)) {
        push(outer.end, outer.end, open.pop()!.after);
      }
    };
    for (const action of this.#merged()) {
      closeUpTo(action);
      if (open.at(-1)?.replacement) continue;
      push(action.start, action.start, action.before);
      if (action.replacement) push(action.start, action.end, action.replacement);
      open.push(action);
    }
    closeUpTo(null);
    return edits;
  }

  /** The source with the edits made. */
  bytes(): Buffer {
    return applyEdits(this.source.bytes, this.edits());
  }

  /** The same, as a string. */
  text(): string {
    return codecOf(this.source.encoding).decode(this.bytes());
  }

  /**
   * Merges the actions into one per range, sorted by start. At the same start, an empty range comes first, and then
   * each range comes before the ranges inside it.
   */
  #merged(): Action[] {
    const size = ({ start, end }: Span): number => (start === end ? Number.MAX_SAFE_INTEGER : end - start);
    const merged: Action[] = [];
    for (const action of this.#actions.toSorted((a, b) => a.start - b.start || size(b) - size(a))) {
      merged.push(merged.length > 0 && sameSpan(merged.at(-1)!, action) ? merge(merged.pop()!, action) : action);
    }
    return merged;
  }

  #add(range: Span | null, before: Content, replacement: Content | null, after: Content): this {
    if (!range)
      throw new RangeError("The range is absent. `changeling parse --locations` shows those that a node has.");
    const [{ start, end }, { source, options }] = [range, this];
    if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || start > end || end > source.bytes.length) {
      throw new RangeError(
        `Bytes ${start} to ${end} are no range of ${source.path}, which has ${source.bytes.length}.`,
      );
    }
    const encode = (content: Content): Buffer => (typeof content === "string" ? source.encode(content) : content);
    const action = {
      start,
      end,
      before: encode(before),
      replacement: replacement === null ? null : encode(replacement),
      after: encode(after),
    };
    if (!action.replacement && !addsText(action)) return this;
    const warnings: ClobberingError[] = [];
    for (const other of this.#actions) {
      const clash = clashOf(other, action);
      const policy = clash === "crossingInsertions" ? "raise" : clash && (options[clash] ?? "raise");
      if (policy === "raise") throw new ClobberingError(clash!, [other, action], source);
      if (policy === "warn") warnings.push(new ClobberingError(clash!, [other, action], source));
    }
    for (const warning of warnings) (options.onWarning ?? process.emitWarning)(warning);
    this.#actions.push(action);
    return this;
  }
}
