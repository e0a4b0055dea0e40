import { isRaise } from "../../../mutators/send.js";
import type { Node } from "../../ruby/nodes.js";
import { children, descendants, is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import type { Candidate } from "../candidates.js";
import { nameOf } from "./effects.js";
import { isText, messagesOf, resultsOf } from "./messages.js";
import { changesWork, outermost } from "./work.js";

const known = new WeakMap<Node, ReadonlySet<Node>>();

/** Whether a change alters only the text of an error, a warning or `inspect`. */
export function isWording(candidate: Candidate, subject: Subject): boolean {
  if (!known.has(subject.node)) known.set(subject.node, messagesIn(subject));
  const messages = known.get(subject.node)!;
  const { origin, place, replacement } = candidate;
  // `raise nil` raises a TypeError too.
  if (isRaise(place.parent?.node) && place.index === 0 && nameOf(place.node) === "TypeError") {
    return is(replacement, "nil");
  }
  const message = outermost(place, ({ node }) => messages.has(node));
  if (!message) return false;
  // A message can be dropped from its call. But emptying `inspect`, or a branch of it, is more than wording, and in a
  // `rescue`, a bare `raise` raises another error.
  if (message === place && origin !== place) {
    const call = origin.node;
    if (place.field !== "args" || (isRaise(call) && call.args.length === 1 && isRescuing(candidate))) return false;
  }
  return !changesWork(candidate, message);
}

function isRescuing({ place }: Candidate): boolean {
  return outermost(place, ({ node }) => is(node, "resbody")) !== null;
}

function messagesIn({ node: root, expression, name, kind }: Subject): Set<Node> {
  const ofError = /(Error|Exception)#\w+$/.test(expression);
  const nodes = [...descendants(root)];
  const given = nodes.flatMap((node) => messagesOf(node, ofError && name === "initialize"));
  const describes = kind === "method" && (name === "inspect" || (ofError && /^(message|to_s)$/.test(name)));
  if (describes && "body" in root)
    given.push(...resultsOf(root.body).filter((node) => isText(node) || is(node, "lvar")));
  const messages = new Set(given.flatMap(resultsOf));
  for (const value of textOfLocals(nodes, messages)) messages.add(value);
  return messages;
}

/** In `text = "…"; raise Error, text`, the string is wording if the variable is read only in messages. */
function textOfLocals(nodes: readonly Node[], messages: ReadonlySet<Node>): Node[] {
  if (messages.size === 0 || nodes.some((node) => is(node, "zsuper") || nameOf(node) === "binding")) return [];
  const inside = new Set([...messages].flatMap((message) => [...descendants(message)]));
  const reads = nodes.filter((node) => is(node, "lvar"));
  const isOnlyPrinted = (name: string): boolean => {
    const own = reads.filter((read) => read.name === name);
    return own.length > 0 && own.every((read) => inside.has(read));
  };
  return nodes.flatMap((node) => {
    const target = is(node, "op_asgn") ? node.target : node;
    if (!is(target, "lvasgn") || !isOnlyPrinted(target.name)) return [];
    return resultsOf(children(node).at(-1) ?? null).filter(isText);
  });
}
