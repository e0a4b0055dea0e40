// Text for people: messages, help and layout. These rules go by names and shapes, and a wrong guess only moves a gap
// down the list.
import { isRaise } from "../../../mutators/send.js";
import { nameOf } from "../../mutations/noise/effects.js";
import { isText, messagesOf } from "../../mutations/noise/messages.js";
import type { Node } from "../../ruby/nodes.js";
import { descendants, is } from "../../ruby/tree.js";
import type { ReportSubject } from "../document.js";
import { nodesAround, type Finding } from "./sites.js";

/** The code under one of these names builds text for people. */
const FOR_PEOPLE = /(^|[^a-z])(help|usage|banner|description|message|msg)s?(?![a-z])/i;
const PRINTS = /^(puts|print|say|separator|banner=)$/;

/** Whether the change alters only the words or the layout of a text for people. */
export function isWording({ site, mutation }: Finding, statement: Node, subject: ReportSubject): boolean {
  const { observation: seen, operator } = mutation;
  // An error is given as `Class: "message"` if only its message differs.
  if (seen?.is === "unchecked" && seen.on === "error" && /^\S+: /.test(seen.original)) return true;
  if (buildsTextForPeople(subject) || onlyPrints(statement)) return true;
  const around = nodesAround(site);
  const buildsError = /(Error|Exception)#initialize$/.test(subject.expression);
  if (around.some((node) => messagesOf(node, buildsError).some((message) => around.includes(message)))) return true;
  if (operator === "send/drop-argument" && around.some(isRaise)) return true;
  const text = around.findLast(isText);
  if (!text) return false;
  return around.some((node) => PRINTS.test(nameOf(node))) || (operator.startsWith("string/") && isProse(text));
}

export function buildsTextForPeople({ expression }: ReportSubject): boolean {
  return FOR_PEOPLE.test(expression.split("::").at(-1)!);
}

/** `puts ""`, `parser.separator bold("Options:")` */
export function onlyPrints(statement: Node): boolean {
  return is(statement, "send") && PRINTS.test(statement.method) && statement.args.every(holdsText);
}

function holdsText(node: Node): boolean {
  return isText(node) || (is(node, "send") && node.args.some(holdsText));
}

/** Several words, layout or a terminal's colour codes. SQL and code have several words too, but also other signs. */
export function isProse(text: Node): boolean {
  const literal = [...descendants(text)].flatMap((node) => (is(node, "str") ? node.value : [])).join("");
  return literal.includes("\x1b[") || /^\n+$/.test(literal) || (/\w +\w/.test(literal) && !/[=?<>|&;]/.test(literal));
}
