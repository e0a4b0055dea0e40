/** Stands for a `#{…}` in a pattern's text. U+FFFF is a Unicode noncharacter, so ordinary text does not contain it. */
export const INTERPOLATION = "\uFFFF";

/** A span of the pattern. Its offsets are into the pattern's text, and not into the file. */
interface Piece {
  readonly start: number;
  readonly end: number;
}

/** An `escape` such as `\d` and a `set` such as `[a-z]` are the two kinds of class. */
export interface Term extends Piece {
  readonly kind: "anchor" | "escape" | "set" | "dot" | "group" | "literal";
  /** What a group holds. */
  readonly inside?: Pattern;
  /** The quantifier after the term, such as `+` or `{2}`. It starts at the term's `end`. */
  readonly quantifier: string;
}

export interface Alternative extends Piece {
  readonly terms: readonly Term[];
}

export type Pattern = readonly Alternative[];

const ATOMS = [
  ["anchor", /[$^]|\\[AzZbBG]/y],
  ["escape", /\\[dDwWsShH]|\\[pP]\{[^}]*\}/y],
  ["dot", /\./y],
  ["literal", /\\[kg](<[^>]*>|'[^']*')|\\u\{[^}]*\}|\\u\w{4}|\\x[\da-fA-F]{1,2}|\\\d{1,3}|(\\(c|C-|M-))*\\?[^]/uy],
] as const;
const OPENING = /\((?:\?(?:[=!>~]|<[=!]|<[^>]*>|'[^']*'|\([^)]*\)|([a-z]*)(?:-([a-z]*))?(:|(?=\)))))?/y;
const QUANTIFIER = /([*+?]|\{(\d+,?\d*|,\d+)\})*/y;
const COMMENT = /(\(\?#(\\[^]|[^\\)])*\))*/y;
const LAYOUT = /(\(\?#(\\[^]|[^\\)])*\)|[ \t\r\n\f\v]|#[^\n]*)*/y;
const IN_SET = /\[:\^?[a-z]+:\]|\[\^?\]?|\\[^]|[^]/y;
const DEEPEST = 100;

/**
 * The structure of a pattern in Onigmo's Ruby syntax, or null if its brackets do not pair up, as when an interpolation
 * holds one of them. The parsers on npm keep no offsets or read another dialect.
 */
export function parsePattern(text: string, extended: boolean): Pattern | null {
  const reader = new Reader(text);
  const pattern = reader.alternatives(extended, 0);
  return reader.position === text.length ? pattern : null;
}

class Reader {
  position = 0;

  constructor(private readonly text: string) {}

  alternatives(extendedAtStart: boolean, depth: number): Pattern | null {
    const alternatives: Alternative[] = [];
    const mode = { extended: extendedAtStart };
    do {
      const start = this.position;
      const terms: Term[] = [];
      while (this.atTerm(mode.extended)) {
        const term = this.term(mode, depth);
        if (!term) return null;
        terms.push(term);
      }
      alternatives.push({ start, end: this.position, terms });
    } while (this.take(/\|/y));
    return alternatives;
  }

  private atTerm(extended: boolean): boolean {
    this.take(extended ? LAYOUT : COMMENT);
    return !"|)".includes(this.text[this.position] ?? ")");
  }

  private term(mode: { extended: boolean }, depth: number): Term | null {
    const start = this.position;
    const first = this.text[start];
    const atom = first === "(" ? this.group(mode, depth) : first === "[" ? this.set() : this.atom();
    const end = this.position;
    return atom && { ...atom, start, end, quantifier: this.take(QUANTIFIER)![0] };
  }

  private atom(): Pick<Term, "kind"> {
    return { kind: ATOMS.find(([, form]) => this.take(form))![0] };
  }

  private group(mode: { extended: boolean }, depth: number): Pick<Term, "kind" | "inside"> | null {
    const [, on, off, colon] = this.take(OPENING)!;
    const extended = off?.includes("x") ? false : on?.includes("x") || mode.extended;
    // `(?x)` applies up to the end of the enclosing group.
    if (colon === "") mode.extended = extended;
    const inside = depth < DEEPEST && this.alternatives(extended, depth + 1);
    return inside && this.take(/\)/y) ? { kind: "group", inside } : null;
  }

  private set(): Pick<Term, "kind"> | null {
    let depth = 0;
    do {
      const token = this.take(IN_SET)?.[0];
      if (!token) return null;
      if (token === "]") depth--;
      else if (token.startsWith("[") && !(depth > 0 && token.startsWith("[:"))) depth++;
    } while (depth > 0);
    return { kind: "set" };
  }

  private take(form: RegExp): RegExpExecArray | null {
    form.lastIndex = this.position;
    const match = form.exec(this.text);
    if (match) this.position = form.lastIndex;
    return match;
  }
}
