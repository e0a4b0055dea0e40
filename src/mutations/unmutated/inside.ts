import { isFixed } from "../../../mutators/constants.js";
import type { MutatorSet } from "../../../mutators/mutator.js";
import type { Node } from "../../ruby/nodes.js";
import type { Span } from "../../ruby/source-map.js";
import { is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import { candidatesOf } from "../candidates.js";
import type { Mutation } from "../mutation.js";
import { isEnabled, type OperatorOptions } from "../operators.js";
import type { Statement } from "./statements.js";

export interface ReasonOptions extends OperatorOptions {
  readonly mutators?: readonly MutatorSet[] | undefined;
}

/** Says why a statement of one subject has no mutation to judge on its line. */
export class SubjectReasons {
  private readonly byLine = new Map<number, Mutation[]>();
  private operators: Map<number, string[]> | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly mutations: readonly Mutation[],
    private readonly options: ReasonOptions,
  ) {
    for (const mutation of mutations) add(this.byLine, mutation.line, mutation);
  }

  of({ node, line, parent }: Statement): string | null {
    const own = this.byLine.get(line) ?? [];
    if (own.some(({ settled }) => !settled)) return "not changed, under --lines";
    const ignored = own.find(({ settled }) => settled?.status === "ignored");
    if (ignored) return `ignored: ${ignored.settled!.reason}`;
    if (own.length > 0) return "its mutations are equivalent";
    if (is(node, "def", "defs")) return "starts a method";
    const later = this.laterIn(node, line);
    if (later.some(({ settled }) => !settled)) return "its statement is mutated on a later line";
    if (later[0]?.settled?.status === "ignored") return `ignored: ${later[0].settled.reason}`;
    return this.bySettings(line) ?? byKind(node, parent?.node, this.subject);
  }

  /** A call in a chain is reported at the line of its name, and so a statement's first line may have no mutation. */
  private laterIn(node: Node, line: number): Mutation[] {
    const range = (is(node, "if", "while", "until") ? node.condition : node).loc!.expression!;
    const found: Mutation[] = [];
    for (let at = line + 1; at <= range.lastLine && found.every(({ settled }) => settled); at++) {
      found.push(...(this.byLine.get(at) ?? []).filter(({ reach }) => overlap(reach, range)));
    }
    return found;
  }

  /** The mutations that a setting leaves out are not kept, so we ask the mutators whether they have any for the line. */
  private bySettings(line: number): string | null {
    const { operators, skipOperators } = this.options;
    if (operators !== "core" && skipOperators.length === 0) return null;
    const all = (this.operators ??= this.operatorsByLine()).get(line) ?? [];
    const unskipped = all.filter((operator) => isEnabled(operator, { operators, skipOperators: [] }));
    if (unskipped.length === 0) return null;
    const isLeft = unskipped.some((operator) => isEnabled(operator, this.options));
    return operators === "core" && isLeft ? "not in the core set" : "left out by --skip-operator";
  }

  private operatorsByLine(): Map<number, string[]> {
    const found = new Map<number, string[]>();
    for (const { operator, place } of candidatesOf(this.subject, this.options.mutators ?? [])) {
      add(found, place.node.loc?.expression?.line ?? this.subject.line, operator);
    }
    return found;
  }
}

function byKind(node: Node, around: Node | undefined, { name }: Subject): string | null {
  if (is(node, "nil")) return "a plain `nil`";
  if (is(node, "lvasgn", "ivasgn") && is(node.value, "nil")) return "only sets a variable to nil";
  // Ruby discards what `initialize` and a writer such as `name=` return.
  const isUnused =
    /^initialize$|\w=$/.test(name) || (is(around, "begin", "kwbegin") && around.statements.at(-1) !== node);
  return isUnused && (is(node, "lvar", "ivar", "self") || isFixed(node)) ? "its value is not used" : null;
}

function overlap(one: Span, other: Span): boolean {
  return one.start < other.end && other.start < one.end;
}

function add<T>(lists: Map<number, T[]>, line: number, item: T): void {
  if (!lists.has(line)) lists.set(line, []);
  lists.get(line)!.push(item);
}
