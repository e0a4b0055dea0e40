import type { Place } from "../../../mutators/place.js";
import type { ParsedFile } from "../../ruby/parse.js";
import type { Span } from "../../ruby/source-map.js";
import { is } from "../../ruby/tree.js";
import { subjectsOf } from "../../subjects/find.js";
import type { Subject } from "../../subjects/subject.js";
import type { Candidate } from "../candidates.js";
import { selectorError, selects } from "../operators.js";
import { directivesIn, type Directive } from "./directives.js";

/** The disable comments of one file, and which of them have silenced something. */
export class DisableComments {
  private readonly directives: readonly Directive[];
  private readonly used = new Set<Directive>();

  constructor(private readonly file: ParsedFile) {
    this.directives = directivesIn(file);
  }

  /** The reason to ignore a candidate whose change is on `line`, if a comment silences it. */
  silence(candidate: Candidate, line: number): string | undefined {
    const matching = this.directives.filter((directive) => silences(directive, candidate, line));
    for (const directive of matching) this.used.add(directive);
    const [first] = matching;
    return first && (first.reason || `the comment ${first.keyword} on line ${first.line}`);
  }

  /** Whether a comment may silence something in this span. */
  reach(span: Span): boolean {
    const overlaps = (other: Span | null): boolean => !!other && other.start < span.end && span.start < other.end;
    const { source } = this.file;
    return this.directives.some(
      ({ covers, line }) =>
        overlaps(covers) || overlaps({ start: source.lineStart(line), end: source.lineStart(line + 1) }),
    );
  }

  /**
   * Notices about invalid and stale comments, once the `seen` subjects are done. Other subjects' comments are skipped.
   */
  notices(seen: readonly Subject[], operators: readonly string[]): string[] {
    if (this.directives.length === 0) return [];
    const nodes = new Set(seen.map(({ node }) => node));
    const unseen = subjectsOf(this.file).filter(({ node }) => !nodes.has(node));
    return this.directives.flatMap((directive) => {
      const at = `${this.file.source.path}:${directive.line}`;
      const appliesTo = (subject: Subject): boolean => concerns(directive, subject);
      // A comment that applies to none of our subjects may be meant for a macro, or for code that was not selected.
      if (!seen.some(appliesTo) && unseen.length > 0) return [];
      const errors = directive.selectors.flatMap((selector) => selectorError(selector, operators) ?? []);
      if (errors.length > 0) return [`${at}: ${errors.join(" ")} Put \`--\` ahead of a reason.`];
      if (this.used.has(directive) || unseen.some(appliesTo)) return [];
      return [`${at}: \`# ${directive.keyword}\` no longer silences anything. Remove it.`];
    });
  }
}

function contains(outer: Span | null, inner: Span): boolean {
  return outer !== null && outer.start <= inner.start && inner.end <= outer.end;
}

function concerns({ covers, line }: Directive, { node }: Subject): boolean {
  const range = node.loc!.expression!;
  return contains(covers, range) || (range.line <= line && line <= range.lastLine);
}

function silences(directive: Directive, { operator, place }: Candidate, line: number): boolean {
  const { selectors, covers, alone } = directive;
  if (selectors.length > 0 && !selectors.some((selector) => selects(selector, operator))) return false;
  const heredoc = heredocAround(place);
  const range = (heredoc ?? place).node.loc?.expression;
  if (range && contains(covers, range)) return true;
  if (alone || spansStatements(place)) return false;
  return directive.line === (heredoc ? range!.line : line) || directive.line === range?.line;
}

/** A heredoc's body cannot hold a comment, so the comment on the line of its marker (`<<~SQL`) applies to it. */
function heredocAround(start: Place): Place | undefined {
  let outermost: Place | undefined;
  for (let place: Place | null = start; place; place = place.parent)
    if (place.node.loc?.heredoc_body) outermost = place;
  return outermost;
}

/** A comment on the first line of a multi-line body does not apply to the body as a whole. */
function spansStatements({ node }: Place): boolean {
  const range = node.loc?.expression;
  return is(node, "begin", "rescue", "ensure") && range != null && range.lastLine > range.line;
}
