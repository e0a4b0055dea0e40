import type { Node } from "../../ruby/nodes.js";
import { parse } from "../../ruby/parse.js";
import type { Span } from "../../ruby/source-map.js";
import type { Source } from "../../ruby/source.js";
import { children, is } from "../../ruby/tree.js";
import type { ReportMutation } from "../document.js";
import { spanOf } from "../sources.js";
import { clip } from "../words.js";

/** A node, and the way up from it. */
export interface Site {
  readonly node: Node;
  readonly parent: Site | null;
}

/** A finding, with the smallest node that holds its change. */
export interface Finding {
  readonly mutation: ReportMutation;
  readonly site: Site;
}

export const LONGEST_CODE = 60;

/** The site and all above it, from the inside out. */
export function* upFrom(site: Site | null): Generator<Site> {
  for (let each = site; each; each = each.parent) yield each;
}

export function nodesAround(site: Site | null): Node[] {
  return [...upFrom(site)].map(({ node }) => node);
}

/** The innermost `def` around a site. */
export function methodAround(site: Site): Site | undefined {
  return [...upFrom(site)].find(({ node }) => is(node, "def", "defs"));
}

/**
 * Finds the node that a mutation changes. A report has only the edits and the source, so we parse the source again.
 * Merged reports, and those of earlier releases, then get their gaps in the same way as a new run.
 */
export class Sites {
  private readonly byStart: { readonly start: number; readonly site: Site }[] = [];
  /** It stands for the whole file, and takes the changes that lie in no node. */
  private readonly top: Site = { node: { type: "nil" }, parent: null };

  constructor(readonly source: Source) {
    const { root } = parse(source);
    const waiting: Site[] = root ? [{ node: root, parent: this.top }] : [];
    for (let site = waiting.pop(); site; site = waiting.pop()) {
      for (const { start } of rangesOf(site.node)) this.byStart.push({ start, site });
      for (const node of children(site.node)) waiting.push({ node, parent: site });
    }
    // The sort is stable, so of the nodes that start at one byte the innermost comes last.
    this.byStart.sort((a, b) => a.start - b.start);
  }

  of({ edits, operator }: ReportMutation): Site {
    const site = this.around(edits);
    const { node } = site;
    // The edit that drops an `else` or an `ensure` starts at the keyword, but only the clause's body is lost.
    const lost =
      (operator.endsWith("/drop-else") && is(node, "case", "case_match", "rescue") && node.alternative) ||
      (operator === "ensure/drop" && is(node, "ensure") && node.cleanup);
    return lost ? { node: lost, parent: site } : site;
  }

  private around(edits: ReportMutation["edits"]): Site {
    // A heredoc that is replaced has a second edit for its body, which lies outside the node.
    const isHeredoc = this.source.text({ start: edits[0]!.start, end: edits[0]!.start + 2 }) === "<<";
    const span = this.trimmed(spanOf(isHeredoc ? edits.slice(0, 1) : edits));
    let [low, high] = [0, this.byStart.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.byStart[middle]!.start <= span.start) low = middle + 1;
      else high = middle;
    }
    const holds = ({ start, end }: Span): boolean => start <= span.start && span.end <= end;
    for (const site of upFrom(this.byStart[low - 1]?.site ?? null)) if (rangesOf(site.node).some(holds)) return site;
    return this.top;
  }

  /** The code of a node on one line, in backticks, for a sentence. */
  readonly quote = (node: Node | null | undefined): string => {
    const span = node?.loc?.expression;
    return quoted(span ? this.source.text(span) : "");
  };

  private trimmed({ start, end }: Span): Span {
    const isBlank = (at: number): boolean => " \t\r\n;".includes(String.fromCharCode(this.source.bytes[at]!));
    while (start < end && isBlank(start)) start++;
    while (start < end && isBlank(end - 1)) end--;
    return { start, end };
  }
}

export function quoted(code: string): string {
  const short = code.trim().slice(0, 10 * LONGEST_CODE);
  return `\`${clip(short.replace(/\s+/g, " "), LONGEST_CODE)}\``;
}

function rangesOf({ loc }: Node): Span[] {
  return [loc?.expression, loc?.heredoc_body].filter((range) => !!range);
}
