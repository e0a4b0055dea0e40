import type { Node } from "../nodes.js";
import type { Span } from "../source-map.js";
import { children } from "../tree.js";
import { emit, enclose, fits } from "../unparse/emitters.js";
import { isBreak, isHole, type Hole, type Layout, type Part } from "../unparse/layout.js";
import { sameSlot, type Slot } from "../unparse/slot.js";
import { align, splitLayout, sameSeparator, spansOf, type Anchor, type SplitLayout, type Separator } from "./align.js";
import { reuseAfterDrop, reuseAroundNew, type OldSeparator } from "./separators.js";
import { follows, type Piece } from "./pieces.js";
import { shorten, writesRowsAlike } from "./rows.js";
import { emitContextOf, type Heredoc, type Origin, type EditContext } from "./edit-context.js";

/** What we need to know while we build the pieces of one node. */
interface NodeState {
  /** Whether the node is still in its original place. */
  readonly stays: boolean;
  /** Whether the node is a literal, so that all its parts but the opening quote are inside the quotes. */
  readonly quoted: boolean;
  readonly locals: ReadonlySet<string>;
}

/** Builds the source of a changed tree as a list of pieces: copies of the old text, and new text from the emitters. */
export class PieceBuilder {
  /** The heredocs whose bodies have changed. */
  readonly bodies = new Map<Heredoc, Piece[]>();
  #pieces: Piece[] = [];
  #inLiteral = false;
  /** Set after a literal ends. The next piece is then not merged with the previous one, even if they were adjacent. */
  #apart = false;

  constructor(private readonly context: EditContext) {}

  /** The whole region, with `after` in the place of the subject. */
  subject(after: Node): Piece[] {
    const { subject, region, origins } = this.context;
    const { slot, locals } = origins.get(subject.loc!)!;
    const { start, end } = subject.loc!.expression!;
    const state = { stays: true, quoted: false, locals };
    this.#copy({ start: region.start, end: start }, state);
    this.#node({ node: after, slot }, subject, state);
    this.#apart = true;
    this.#copy({ start: end, end: region.end }, state);
    return this.#pieces;
  }

  #push(piece: Piece): void {
    if (piece.text === "") return;
    const previous = this.#pieces.at(-1);
    const inLiteral = this.#inLiteral;
    const joins = previous && follows(previous, piece) && !this.#apart && previous.stays === piece.stays;
    if (joins && !previous.optional && !piece.optional) {
      (previous as { text: string }).text = this.context.raw.slice(previous.start, piece.start! + piece.text.length);
    } else {
      this.#pieces.push(inLiteral ? Object.assign(piece, { inLiteral }) : piece);
    }
    this.#inLiteral = this.#apart = false;
  }

  #copy({ start, end }: Span, { stays }: Pick<NodeState, "stays">): void {
    if (start < end) this.#push({ text: this.context.raw.slice(start, end), start, copied: true, stays });
  }

  #write(text: string, start?: number): void {
    const { source, newline } = this.context;
    const bytes = /^[\0-\x7f]*$/.test(text) ? text : source.encode(text).toString("latin1");
    this.#push({ text: bytes.replaceAll("\n", newline), start });
  }

  /** The parsed node that `node` is, or is a changed copy of. */
  #origin(node: Node, old: Node | null): Origin | undefined {
    const { origins } = this.context;
    if (node.loc) return origins.get(node.loc);
    const sharesChild = old?.type === node.type && children(node).some((child) => children(old).includes(child));
    return sharesChild && old.loc ? origins.get(old.loc) : undefined;
  }

  /** Writes a node into its slot, in place of `old`. */
  #node({ node, slot }: Hole, old: Node | null, outer: NodeState): void {
    // When `a; b` is replaced by `b`, we treat that as dropping `a` from the list, which keeps the comments in it.
    if (old?.type === "begin" && !old.loc?.begin && old.statements.includes(node))
      node = { ...old, statements: [node] };
    const found = this.#origin(node, old);
    // The text of a string is escaped for its own quotes, so it cannot be copied into quotes of another kind.
    const origin = found?.slot.quote === slot.quote ? found : undefined;
    const stays = outer.stays && origin?.node === old;
    const extent = origin?.node.loc!.expression;
    if (extent && node === origin.node && sameSlot(slot, origin.slot)) return this.#copy(extent, { stays });

    const locals = origin?.locals ?? outer.locals;
    let layout = extent && this.#rewriteRows(node, slot, origin, stays);
    if (!layout) {
      layout = this.#layout(node, slot, origin, locals);
      const state = { stays, quoted: !!layout.quoted, locals };
      if (layout.heredoc) this.#heredoc(origin!, layout.heredoc, state);
      const rewritten =
        extent &&
        !origin.layout.quoted === !layout.quoted &&
        this.#rewrite(origin.node, extent, origin.layout.parts, layout.parts, state);
      if (!rewritten) this.#fresh(layout.parts, state, (found?.node ?? old)?.loc?.expression?.start);
    }
    if (origin?.slot.role === "elsif" && old?.loc?.end) this.#placeEnd(old.loc.end.start);
    if (layout.quoted && !outer.quoted) [this.#inLiteral, this.#apart] = [false, true];
  }

  /** Writes a long list of which one row has changed, and gives its layout. For any other node it writes nothing. */
  #rewriteRows(node: Node, slot: Slot, origin: Origin, stays: boolean): Layout | null {
    const short = shorten(origin.node, node);
    if (!short) return null;
    const { locals } = origin;
    const was = emit(short.before, emitContextOf(this.context.source, origin.slot, locals, origin.node, true)).parts;
    const layout = this.#layout(short.after, slot, origin, locals);
    if (!writesRowsAlike(was, layout.parts, short.sample)) return null;
    const state = { stays, quoted: !!layout.quoted, locals };
    return this.#rewrite(origin.node, origin.node.loc!.expression!, was, layout.parts, state) ? layout : null;
  }

  /** An `elsif` has no `end` of its own. When it replaces its `if`, the new `end` goes on the line of the old one. */
  #placeEnd(start: number): void {
    const last = this.#pieces.at(-1);
    if (last?.text === "end" && last.start === undefined) this.#pieces.splice(-1, 1, { ...last, start });
  }

  #layout(node: Node, slot: Slot, origin: Origin | undefined, locals: ReadonlySet<string>): Layout {
    const inOriginalSlot = !!origin && sameSlot(slot, origin.slot);
    const at = emitContextOf(this.context.source, slot, locals, origin?.node ?? null, inOriginalSlot);
    const layout = emit(node, at);
    // Ruby accepts some code without parentheses that our precedence ranks would reject. If the original was such a
    // case, a node of the same rank needs no parentheses there either.
    const tolerated = inOriginalSlot && origin.layout.rank === layout.rank && !fits(origin.layout, at);
    return tolerated || fits(layout, at) ? layout : enclose(node, at);
  }

  #heredoc({ node, layout }: Origin, parts: readonly Part[], state: NodeState): void {
    const heredoc = this.context.heredocs.find(({ marker }) => marker === node.loc!.expression!.start)!;
    const outside = [this.#pieces, this.#inLiteral, this.#apart] as const;
    this.#pieces = [];
    const inside = { ...state, stays: true, quoted: true };
    const body = node.loc!.heredoc_body!;
    if (!this.#rewrite(node, body, layout.heredoc!, parts, inside)) this.#copy(body, inside);
    this.#inLiteral = true;
    this.#copy({ start: body.end, end: heredoc.end }, inside);
    this.bodies.set(heredoc, this.#pieces);
    [this.#pieces, this.#inLiteral, this.#apart] = outside;
  }

  #fresh(parts: readonly Part[], state: NodeState, start?: number): void {
    const moved = { ...state, stays: false };
    for (const [index, part] of parts.entries()) {
      if (state.quoted && index > 0) this.#inLiteral = true;
      if (isHole(part)) this.#node(part, null, moved);
      else if (isBreak(part)) this.#push({ text: part.flat, soft: true });
      else this.#write(typeof part === "string" ? part : part.text, index === 0 ? start : undefined);
    }
  }

  /**
   * Edits the text of the old layout into that of the new one. If the source does not fit the old layout, it writes
   * nothing and returns false.
   */
  #rewrite(node: Node, whole: Span, was: readonly Part[], now: readonly Part[], state: NodeState): boolean {
    const old = splitLayout(was);
    const fresh = splitLayout(now);
    const spans = spansOf(node, old, whole);
    if (!spans) return false;
    const matches = align(old.anchors, fresh.anchors);
    matches.push(old.anchors.length);
    let from = 0;
    let first = 0;
    for (let index = 0; index < matches.length; index++) {
      const match = matches[index]!;
      if (match < 0) continue;
      const separators: OldSeparator[] = [];
      for (let at = from; at <= match; at++) {
        separators.push({
          separator: old.separators[at]!,
          start: spans[at - 1]?.end ?? whole.start,
          end: spans[at]?.start ?? whole.end,
        });
      }
      if (state.quoted && index > 0) this.#inLiteral = true;
      separators[0] = this.#pastIndent(separators[0]!, state);
      this.#betweenAnchors(
        separators,
        { anchors: fresh.anchors.slice(first, index), separators: fresh.separators.slice(first, index + 1) },
        state,
      );
      if (state.quoted && index > 0) this.#inLiteral = true;
      if (index < fresh.anchors.length) this.#anchor(old.anchors[match]!, spans[match]!, fresh.anchors[index]!, state);
      from = match + 1;
      first = index + 1;
    }
    return true;
  }

  #anchor(old: Anchor, span: Span, anchor: Anchor, state: NodeState): void {
    if (isHole(anchor)) this.#node(anchor, (old as Hole).node, state);
    else if (!isHole(old) && old.text === anchor.text) this.#copy(span, state);
    else this.#write(anchor.text, span.start);
  }

  /** Writes the separators and the new anchors between two anchors that stay. */
  #betweenAnchors(old: readonly OldSeparator[], { anchors, separators }: SplitLayout, state: NodeState): void {
    const first = old[0]!;
    const last = old.at(-1)!;
    if (old.length === 1 && anchors.length === 0) {
      if (sameSeparator(first.separator, separators[0]!)) this.#copy(first, state);
      else this.#separator(separators[0]!, state, first.start);
      return;
    }
    const { raw } = this.context;
    const reuse = anchors.length > 0 ? reuseAroundNew(old, separators) : reuseAfterDrop(old, separators[0]!, raw);
    if (reuse.first) this.#copy(first, state);
    else if (anchors.length > 0 || !reuse.last) this.#separator(separators[0]!, state);
    if (anchors.length === 0 && (reuse.first || reuse.last)) {
      for (const dropped of old.slice(reuse.first ? 1 : 0, reuse.last ? -1 : undefined))
        this.#keepComments(dropped, state);
    }
    for (const [index, anchor] of anchors.entries()) {
      this.#fresh([anchor], state);
      if (index < anchors.length - 1 || !reuse.last) this.#separator(separators[index + 1]!, state);
    }
    if (reuse.last) this.#copy(last, state);
  }

  /** When `#@name` starts a line of a `<<~` heredoc, the indentation before it is kept even if the `#` is removed. */
  #pastIndent(old: OldSeparator, state: NodeState): OldSeparator {
    if (!state.quoted || old.separator[0] !== "#") return old;
    const start = old.start + this.context.raw.slice(old.start, old.end).search(/[^ \t]|$/);
    this.#copy({ start: old.start, end: start }, state);
    this.#inLiteral = true;
    return { ...old, start };
  }

  #separator(separator: Separator, state: NodeState, start?: number): void {
    this.#fresh(separator, state, start);
  }

  /** Keeps the comments and line breaks of a separator that is removed. */
  #keepComments({ start, end }: Span, { stays, quoted }: NodeState): void {
    const text = this.context.raw.slice(start, end);
    // Inside a string, the `#` of `"#@name"` does not start a comment.
    const offset = text.search(quoted ? /[ \t]*\r?\n/ : /[ \t]*(#|\r?\n)/);
    if (offset < 0) return;
    this.#inLiteral ||= quoted;
    this.#push({ text: text.slice(offset), start: start + offset, copied: true, stays, optional: true });
    this.#inLiteral = quoted;
  }
}
