import { rangesOf } from "../../src/ruby/locations.js";
import type { FieldKind, Node, NodeType } from "../../src/ruby/nodes.js";
import { parseCode } from "../../src/ruby/parse.js";
import { query } from "../../src/ruby/query.js";
import { sexp } from "../../src/ruby/sexp.js";
import { fieldsOf } from "../../src/ruby/tree.js";
import { documentOf, elementName, holdsNodes } from "../../src/ruby/xml-view.js";
import { codeBlock, page } from "./markdown.js";
import { DIFFERENCES, EXAMPLES } from "./node-examples.js";

const INTRODUCTION = `# Nodes

Each node type by example. The types are those of the \`parser\` gem in its modern format. [The library](library.md) shows how to read and search a tree, and the API explains [ranges](api.md#sourcemap) and [XPath](api.md#query).

- **Children** are the node's properties, in the order of its s-expression. \`?\` marks one that may be null, and \`[]\` a list.
- **XPath** selects the example by all its own attributes. Every node also has \`@role\`, \`@line\` and \`@last_line\`.
- **Ranges** are those that the example has. Another way to write the node may have others.

In the examples \`a\`, \`b\` and \`c\` are local variables.`;

const MARKS: Partial<Record<FieldKind, string>> = { "node?": "?", "name?": "?", nodes: "[]", names: "[]" };

function codeList(items: readonly string[]): string {
  return items.map((item) => `\`${item}\``).join(", ") || "none";
}

function withTree(code: string, node: Node | null): string {
  return codeBlock("ruby", `${code}\n# ${sexp(node).replace(/\n */g, " ")}`);
}

function entry(type: NodeType, code: string, note?: string): string {
  const root = parseCode(code, { locals: ["a", "b", "c"], rubyVersion: "4.1" });
  const [node] = query(`//${elementName(type)}`, root);
  if (!node) throw new Error(`There is no ${type} in ${code}`);
  const fields = fieldsOf(type);
  const conditions = documentOf(node)
    .children[0]!.attributes.filter(({ name }) => fields.some(([own, kind]) => own === name && !holdsNodes(kind)))
    .map(({ name, value }) => `[@${name}="${value}"]`);
  const xpath = `//${elementName(type)}${conditions.join("")}`;
  if (!query(xpath, root).includes(node)) throw new Error(`${xpath} misses ${code}`);
  const facts = [
    `- Children: ${codeList(fields.map(([name, kind]) => name + (MARKS[kind] ?? "")))}`,
    `- XPath: \`${xpath}\``,
    `- Ranges: ${codeList(rangesOf(node).map(([name]) => name))}`,
  ];
  const example = withTree(code, node);
  return [`### \`${type}\``, note, example, facts.join("\n")].filter(Boolean).join("\n\n");
}

export function nodesPage(): string {
  const sections = Object.entries(EXAMPLES).flatMap(([title, examples]) => [
    `## ${title}`,
    ...Object.entries(examples).map(([type, [code, note]]) => entry(type as NodeType, code, note)),
  ]);
  return page("scripts/docs/node-examples.ts and the trees that the parser gives", [
    INTRODUCTION,
    ...sections,
    "## Differences from the `parser` gem",
    "Where the gem and Ruby disagree, the tree follows Ruby.",
    ...DIFFERENCES.flatMap(([code, note]) => [note, withTree(code, parseCode(code))]),
  ]);
}
