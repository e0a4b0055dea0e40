import { isRaise } from "../../../mutators/send.js";
import type { Node } from "../../ruby/nodes.js";
import { is } from "../../ruby/tree.js";
import { isErb } from "../../ruby/template/tags.js";
import { bodyOf, type Branch } from "./branches.js";
import type { Sites } from "./sites.js";
import { isSequence } from "./statements.js";

/** The sentence for a branch that no test enters: what leads into it, and what to check then. */
export function adviceOnBranch(branch: Branch, sites: Sites): string {
  return `Test ${caseFor(branch, sites)}, and check ${outcomeOf(branch, sites)}.`;
}

/** A predicate is true or false. Of any other condition, such as `options[:cache]`, we say whether it is nil. */
export function truthOf(condition: Node, isTrue: boolean): string {
  const isPredicate = is(condition, "and", "or", "begin") || (is(condition, "send") && /\W$/.test(condition.method));
  return isPredicate ? `${isTrue}` : isTrue ? "truthy" : "nil or false";
}

function caseFor({ start, control: { node, parent }, followsGuard }: Branch, { quote }: Sites): string {
  const where = (text: string): string => `a case in which ${text}`;
  if (followsGuard) return `a case that gets past ${quote(node)}`;
  switch (node.type) {
    case "if":
      return where(`${quote(node.condition)} is ${truthOf(node.condition, start === node.consequent)}`);
    case "and":
      return where(`${quote(node.left)} is ${truthOf(node.left, true)}`);
    case "or":
      return where(`${quote(node.left)} is ${truthOf(node.left, false)}`);
    case "or_asgn":
    case "and_asgn":
      return where(`${quote(node.target)} is ${node.type === "or_asgn" ? "not yet" : "already"} set`);
    case "csend":
      return where(`${quote(node.receiver)} is not nil`);
    case "optarg":
    case "kwoptarg":
      return `a call without the \`${node.name}\` argument`;
    case "case":
    case "case_match":
      return where(`${node.value ? quote(node.value) : "the `case`"} matches no clause`);
    case "when":
    case "in_pattern": {
      const { value } = parent!.node as Node<"case">;
      const pattern = quote(is(node, "when") ? node.conditions[0] : node.pattern);
      return where(value ? `${quote(value)} matches ${pattern}` : `${pattern} is true`);
    }
    case "resbody": {
      const { body } = parent!.node as Node<"rescue">;
      const code = body && isSequence(body) ? "the code above this `rescue`" : quote(body);
      return where(`${code} raises ${node.exceptions ? quote(node.exceptions) : "an error"}`);
    }
    case "while":
    case "until":
      return where(`${quote(node.condition)} is ${truthOf(node.condition, node.type === "while")} at first`);
    case "rescue":
      return where(`${quote(node.body)} raises no error`);
    default: {
      if (!is(node, "block", "numblock", "itblock")) return where("the loop runs");
      const { call } = node;
      const isLoop = is(call, "send") && call.receiver && /^(each|map|flat_map|select|reject)(_|$)/.test(call.method);
      if (isLoop) return where(`${quote(call.receiver)} is not empty`);
      return where(is(call, "lambda") ? `${lambdaIn(parent?.node, quote)} runs` : `the block of ${quote(call)} runs`);
    }
  }
}

/** The lambda in `scope :drafts, -> { … }` is best known by the name that it is given. */
function lambdaIn(owner: Node | undefined, quote: Sites["quote"]): string {
  return is(owner, "send") && is(owner.args[0], "sym")
    ? `the \`${owner.method}\` ${quote(owner.args[0])}`
    : "this lambda";
}

function outcomeOf(branch: Branch, { quote, source }: Sites): string {
  if (isErb(source.path)) return "what is rendered";
  const body = bodyOf(branch);
  const last = body && isSequence(body) ? body.statements.at(-1) : body;
  if (branch.followsGuard || !last) return "the outcome";
  if (is(last, "send") && !last.receiver && /^(exit!?|abort)$/.test(last.method))
    return "what it prints and its exit status";
  if (is(last, "send") && /^(\w+\?|[=!]=|[<>]=?|!)$/.test(last.method)) return "the result";
  if (isRaise(last)) {
    const [first] = last.args;
    const error = is(first, "send") && first.method === "new" ? first.receiver : first;
    return is(error, "const") ? `that it raises ${quote(error)}` : "the error that comes out";
  }
  if (is(last, "super", "zsuper")) return "that the inherited method takes over";
  if (is(last, "return")) return `that it returns ${last.args[0] ? quote(last.args[0]) : "early"}`;
  if (is(last, "next", "break")) return "what is skipped";
  return is(last, "send", "csend", "ivasgn", "indexasgn", "yield") ? `the effect of ${quote(last)}` : "the outcome";
}
