import { EVENTS, MACROS } from "../../integrations/rails/macros.js";
import { FAILING } from "../../integrations/rails/mutators/bang.js";
import { OPPOSITE_OPTIONS } from "../../integrations/rails/mutators/option.js";
import { FINDERS } from "../../integrations/rails/mutators/where.js";
import plugin from "../../integrations/rails/plugin.js";
import { editsBetween } from "../../src/ruby/changes.js";
import { applyEdits } from "../../src/ruby/edit.js";
import type { Node } from "../../src/ruby/nodes.js";
import { parse } from "../../src/ruby/parse.js";
import { sourceOf } from "../../src/ruby/source.js";
import { code, table } from "./markdown.js";

/** A call for each operator. The plugin computes what it becomes. */
const EXAMPLES: Record<keyof typeof plugin.operators, readonly string[]> = {
  "rails/presence": ["name.present?"],
  "rails/bang": ["book.save"],
  "rails/where": ["books.where(a: 1, b: 2)", 'books.where("a > 1 AND b")'],
  "rails/order": ["books.order(:a, b: :desc)"],
  "rails/permit": ["params.permit(:a, by: [:b, :c])"],
  "rails/option": ["before_save :tidy, if: :dirty?"],
};

function changesOf(source: string, operator: string): string[] {
  const file = parse(sourceOf(source));
  const call = file.root as Node<"send">;
  return [...plugin.mutators.send(call)]
    .filter(([name]) => name === operator)
    .map(([, changed]) => applyEdits(file.source.bytes, editsBetween(file, call, changed!)).toString());
}

function list(names: Iterable<string>): string {
  return Array.from(names, code).join(", ");
}

/** The part of docs/mutations.md that is about the Rails plugin. */
export function railsSections(): string[] {
  const rows = Object.entries(EXAMPLES).flatMap(([operator, sources]) =>
    sources.map((source, index) => {
      const meaning = index === 0 ? plugin.operators[operator as keyof typeof EXAMPLES] : "";
      return [code(operator), code(source), changesOf(source, operator).map(code).join("<br>"), meaning];
    }),
  );
  const options = OPPOSITE_OPTIONS.map((pair) => pair.map((name) => code(`${name}:`)).join(" ↔ ")).join(", ");
  const callbacks = `\`before_\`, \`after_\` or \`around_\` with one of ${list(EVENTS)}; also after \`skip_\`, \`prepend_\` or \`append_\``;
  return [
    "## Rails",
    "A Rails application gets these operators as well.",
    table(["Operator", "Code", "Becomes", "If it is alive"], rows),
    [
      `- \`rails/bang\` adds or drops the \`!\` of ${list(FAILING)}.`,
      `- \`rails/where\` also changes the conditions of ${list(FINDERS)}.`,
      `- \`rails/option\` drops each option of a macro, at any depth, and swaps ${options}.`,
    ].join("\n"),
    "### Macros",
    "These calls in a class body, or in a concern's `included` block, are subjects, with names such as `User@validates`. They run as their file loads, so their mutations take longer to judge than a method's. An `enum` is no subject, and neither are the methods that it generates.",
    table(
      ["Kind", "Calls"],
      [...Object.entries(MACROS).map(([kind, names]) => [kind, list(names)]), ["Callbacks", callbacks]],
    ),
  ];
}
