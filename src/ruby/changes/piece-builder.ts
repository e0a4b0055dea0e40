import type { Node } from "../nodes.js";
import type { Span } from "../source-map.js";
import { children } from "../tree.js";
import { emit, enclose, fits } from "../unparse/emitters.js";
import { isBreak, isHole, type Hole, type Layout, type Part } from "../unparse/layout.js";
import { sameSlot, type Slot } from "../unparse/slot.js";
import { align, splitLayout, sameSeparator, spansOf, type Anchor, type SplitLayout, type Separator } from "./align.js";
import { reuseAfterDrop, reuseAroundNew, type OldSeparator } from "./separators.js";
import { follows, type Piece } from "./pieces.js";
import type { RowChange } from "./rows.js";
import { emitContextOf, type Heredoc, type Origin, type EditContext } from "./edit-context.js";

/** How the pieces of one node are made. */
interface NodeState {
  /** The node is where it was. */
  readonly stays: boolean;
  /** All its parts but the first lie between quotes. */
  readonly quoted: boolean;
  readonly locals: ReadonlySet<string>;
}

/** Weaves a changed tree's source from copies of the old text and from what the emitters write. */
export class PieceBuilder {
  /** The heredocs whose bodies have changed. */
  readonly bodies = new Map<Heredoc, Piece[]>();
  #pieces: Piece[] = [];
  #inLiteral = false;
  /** The next piece stands apart even from its old neighbour: it is the first after a literal. */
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

  /** The whole region of three rows, with the one in the middle changed. Null if their text cannot be read. */
  rows({ table, rows: [above, row, below], now }: RowChange): Piece[] | null {
    const { region, origins } = this.context;
    const { layout, locals } = origins.get(table.loc!)!;
    const placeOf = (node: Node): number => layout.parts.findIndex((part) => (part as Hole).node === node);
    const [from, at, to] = [placeOf(above), placeOf(row), placeOf(below)];
    const middle = now ? [{ ...(layout.parts[at] as Hole), node: now }, ...layout.parts.slice(at + 1, to)] : [];
    const parts = [...layout.parts.slice(from, at), ...middle, layout.parts[to]!];
    const [{ start }, { end }] = [above.loc!.expression!, below.loc!.expression!];
    const state = { stays: true, quoted: !!layout.quoted, locals };
    this.#copy({ start: region.start, end: start }, state);
    if (!this.#rewrite(table, { start, end }, layout.parts.slice(from, to + 1), parts, state)) return null;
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

  /** Writes a node into its slot, where `old` was. */
  #node({ node, slot }: Hole, old: Node | null, outer: NodeState): void {
    // One statement of several is the list without the others, which keeps the comments between them.
    if (old?.type === "begin" && !old.loc?.begin && old.statements.includes(node))
      node = { ...old, statements: [node] };
    const found = this.#origin(node, old);
    // Text is escaped for its quotes, and does not carry over into others.
    const origin = found?.slot.quote === slot.quote ? found : undefined;
    const stays = outer.stays && origin?.node === old;
    const extent = origin?.node.loc!.expression;
    if (extent && node === origin.node && sameSlot(slot, origin.slot)) return this.#copy(extent, { stays });

    const locals = origin?.locals ?? outer.locals;
    const layout = this.#layout(node, slot, origin, locals);
    const state = { stays, quoted: !!layout.quoted, locals };
    if (layout.heredoc) this.#heredoc(origin!, layout.heredoc, state);
    const rewritten =
      extent &&
      !origin.layout.quoted === !layout.quoted &&
      this.#rewrite(origin.node, extent, origin.layout.parts, layout.parts, state);
    if (!rewritten) this.#fresh(layout.parts, state, (found?.node ?? old)?.loc?.expression?.start);
    if (origin?.slot.role === "elsif" && old?.loc?.end) this.#placeEnd(old.loc.end.start);
    if (layout.quoted && !outer.quoted) [this.#inLiteral, this.#apart] = [false, true];
  }

  /** An `elsif` has no `end`. In the place of its `if`, it takes the line of that one's. */
  #placeEnd(start: number): void {
    const last = this.#pieces.at(-1);
    if (last?.text === "end" && last.start === undefined) this.#pieces.splice(-1, 1, { ...last, start });
  }

  #layout(node: Node, slot: Slot, origin: Origin | undefined, locals: ReadonlySet<string>): Layout {
    const inOriginalSlot = !!origin && sameSlot(slot, origin.slot);
    const at = emitContextOf(this.context.source, slot, locals, origin?.node ?? null, inOriginalSlot);
    const layout = emit(node, at);
    // Ruby's grammar has corners that the ranks leave out. What stood in one may stay there.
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

  /** Turns the text of an old layout into that of a new one. Gives false, and writes nothing, if it cannot be read. */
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

  /** What lies between two anchors that stay. */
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

  /** Where `#@name` starts a line of a `<<~` heredoc, the indentation stays whatever becomes of the `#`. */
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

  /** The comments and line breaks of glue that goes. */
  #keepComments({ start, end }: Span, { stays, quoted }: NodeState): void {
    const text = this.context.raw.slice(start, end);
    // Between quotes, the `#` of `"#@name"` starts no comment.
    const offset = text.search(quoted ? /[ \t]*\r?\n/ : /[ \t]*(#|\r?\n)/);
    if (offset < 0) return;
    this.#inLiteral ||= quoted;
    this.#push({ text: text.slice(offset), start: start + offset, copied: true, stays, optional: true });
    this.#inLiteral = quoted;
  }
}
