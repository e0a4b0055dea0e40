import type { Mutation } from "../../mutations/mutation.js";
import type { Node } from "../../ruby/nodes.js";
import type { ParsedFile } from "../../ruby/parse.js";
import { children, descendants, is, sameTree } from "../../ruby/tree.js";
import type { Subject, SubjectKind } from "../../subjects/subject.js";
import { clip } from "../../support/clip.js";
import { isDiscarded, pathToChange, type Step } from "./change.js";
import { edited, excerptOf, reparsed, type Excerpt } from "./excerpt.js";
import { guardOf, type Guard } from "./guard.js";
import { isLambda, watch, wrapped, type Frame, type Target } from "./instrument.js";
import { isLiteral, operandsOf, takesValues } from "./operands.js";

/** What to record for one mutation. */
export interface Plan {
  /** The nodes of the original are those of this excerpt. */
  readonly excerpt: Excerpt;
  readonly original: Target;
  readonly mutated: Target;
  /** From the frame, or else from the top of the file, down to the change. */
  readonly path: readonly Step[];
  readonly guard: Guard | null;
  /** False for `initialize` and for a writer such as `name=`, since Ruby discards what they return. */
  readonly resultMatters: boolean;
  /** The names of the parameters `*args` and `**options`. */
  readonly splats: readonly string[];
  /** Whether the change is in `@a = …` or `b.a = …`. What is assigned then matters more than the result. */
  readonly assigns: boolean;
  /** Whether only the truth of the site's value counts. */
  readonly isCondition: boolean;
  /** Whether the site is there only for its effect. */
  readonly discarded: boolean;
}

export function planFor(subject: Subject, mutation: Mutation): Plan {
  const excerpt = excerptOf(subject, mutation.edits);
  const [original, mutated] = [excerpt.file, edited(excerpt, mutation.edits)];
  const whole = pathToChange(original.root!, mutated.root);
  const top = frameDepth(subject.kind, excerpt.node, whole);
  const path = whole.slice(Math.max(0, top));
  const [before, after] = top < 0 ? [null, null] : [path[0]!.before as Frame, path[0]!.after];
  const depth = before ? siteDepth(path, original, mutated) : -1;
  const resultMatters = subject.kind !== "method" || !/^initialize(_|$)|[^=!<>]=$/.test(subject.name);
  const [parent, site = null] = [path[depth - 1]?.before, path[depth]?.before];
  const operands = site ? operandsOf(site).filter((operand) => canWatch(original, operand)) : [];
  const guard = site && watchedGuard(path, original);
  return {
    excerpt,
    guard,
    original: { file: original, frame: before, site, operands, guard: guard?.condition },
    mutated: { file: mutated, frame: isFrame(after) ? after : null, site: path[depth]?.after ?? null, operands: [] },
    path,
    resultMatters,
    splats: splatsOf(before),
    isCondition: is(parent, "if", "while", "until") && parent.condition === site,
    assigns: path.some(({ before }) => is(before, "ivasgn") || (is(before, "send") && /\w=$/.test(before.method))),
    discarded: depth > 0 && isDiscarded(path.slice(0, depth + 1), resultMatters),
  };
}

function splatsOf(frame: Frame | null): string[] {
  const parameters = frame && children(frame).find((child) => is(child, "args"));
  return (parameters ? children(parameters) : []).flatMap((it) => (is(it, "restarg", "kwrestarg") && it.name) || []);
}

function watchedGuard(path: readonly Step[], file: ParsedFile): Guard | null {
  const guard = guardOf(path);
  const isReachable = guard?.around.every((node, at, all) => isOpen(node, all[at + 1] ?? guard.condition));
  return isReachable && canWatch(file, guard!.condition) ? guard : null;
}

function isFrame(node: Node | null): node is Frame {
  return is(node, "def", "defs", "block", "numblock", "itblock", "casgn");
}

/**
 * A method is its own frame. In any other subject, the frame is the outermost block that is stored to be called
 * later.
 */
function frameDepth(kind: SubjectKind, node: Node, path: readonly Step[]): number {
  const own = path.findIndex(({ before }) => before === node);
  if (own < 0 || kind === "method") return own;
  const kept = path.findIndex(({ before }, depth) => {
    if (depth < own || !isFrame(before) || is(before, "casgn") || depth === path.length - 1) return false;
    if (is(before, "def", "defs")) return true;
    const { call } = before;
    if (path[depth + 1]!.before === call) return false;
    return kind !== "constant" || isLambda(call) || (is(call, "send") && ["proc", "new"].includes(call.method));
  });
  return kept < 0 && is(node, "casgn") ? own : kept;
}

function siteDepth(path: readonly Step[], original: ParsedFile, mutated: ParsedFile): number {
  const frame = path[0]!.before as Frame;
  if (path[1]?.before !== (is(frame, "casgn") ? frame.value : frame.body)) return -1;
  const barrier = path.findIndex(({ before }, depth) => depth > 0 && !isOpen(path[depth - 1]!.before, before));
  return path.findLastIndex(({ before, after }, depth) => {
    if (depth === 0 || (barrier > 0 && depth >= barrier)) return false;
    const parent = path[depth - 1]!;
    if (isBound(before, parent.before) || isBound(after, parent.after)) return false;
    // If `size > 2` became `size > 3`, the value of the literal tells nothing. We watch the comparison instead.
    if (isLiteral(before) && takesValues(parent.before)) return false;
    return canWatch(original, before) && (!after || canWatch(mutated, after));
  });
}

/**
 * Whether wrapping the node would change its meaning. That holds for a call that takes a block, the target of `+=`, and
 * the `self` of a private call.
 */
function isBound(node: Node | null, parent: Node | null): boolean {
  if (is(parent, "block", "numblock", "itblock")) return node === parent.call;
  if (is(parent, "op_asgn", "or_asgn", "and_asgn")) return node === parent.target;
  return is(node, "self") && is(parent, "send", "csend", "index", "indexasgn") && node === parent.receiver;
}

/**
 * Whether code inside the child may be wrapped. It may not where Ruby looks at its form: in a pattern, in `defined?`,
 * or in a literal regexp that sets locals.
 */
function isOpen(parent: Node, child: Node): boolean {
  if (is(parent, "in_pattern", "match_pattern", "match_pattern_p")) return child !== parent.pattern;
  if (is(parent, "match_with_lvasgn")) return child !== parent.regexp;
  if (is(child, "match_current_line", "iflipflop", "eflipflop")) return false;
  return !is(parent, "defined?");
}

const watchable = new WeakMap<Node, boolean>();

/**
 * Some nodes cannot be wrapped, such as `a: 1` or the word in `%w[a]`. To find out, we wrap the node, parse the result,
 * and check that the same node is inside.
 */
function canWatch(file: ParsedFile, node: Node): boolean {
  if (!watchable.has(node)) watchable.set(node, survivesWrapping(file, node));
  return watchable.get(node)!;
}

function survivesWrapping(file: ParsedFile, node: Node): boolean {
  if (!node.loc?.expression) return false;
  const { root, diagnostics } = reparsed(file, wrapped(file, [watch(node)]));
  if (!root || diagnostics.length > 0) return false;
  const wrap = [...descendants(root)].find((each): each is Node<"and"> => is(each, "and") && isReaching(each.left));
  // Around several statements, our parentheses make no node of their own, so `wrap.right` itself may be the node.
  return !!wrap && [wrap.right, ...children(wrap.right)].some((inner) => sameTree(inner, node));
}

function isReaching(node: Node): boolean {
  return is(node, "send") && node.method === "reaches" && is(node.receiver, "const") && node.receiver.name === "Calls";
}

/** The code of a node of the original or of the mutation, on one line. */
export function codeOf({ original, mutated }: Plan, node: Node): string {
  const { source } = [...descendants(original.file.root!)].includes(node) ? original.file : mutated.file;
  return clip(node.loc?.expression ? source.text(node.loc.expression).replace(/\s+/g, " ") : "", 80);
}
