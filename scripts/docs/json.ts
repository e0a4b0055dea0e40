import { readFileSync } from "node:fs";
import ts from "typescript";
import { packaged } from "../../src/support/package.js";
import { commentOf, declarationOf, propertiesOf, sourceFile } from "./declarations.js";
import { code, link, page, table } from "./markdown.js";
import { schemaFields, type Field, type Schema } from "./schema-fields.js";
import { typeFields } from "./type-fields.js";

const OPENING = `# JSON

Each format on this page is at version 1, and says so in a field \`version\`, unless it is a plain list. Version 1 can gain fields and types of events, and loses none. So have your program skip those that it does not know.

In the tables, \`gaps[].id\` is the field \`id\` of each element of the list \`gaps\`, and \`*\` stands for any key. A field with a \`?\` may be absent. [Verdicts](verdicts.md) explains the statuses, and the [glossary](glossary.md) the other terms.`;

const REPORT = `\`--report json\` writes this, and [\`schemas/report.schema.json\`](../schemas/report.schema.json) is its JSON Schema. The last run is kept in the same form, without diffs, in \`.changeling/last-run.json\`.`;

function fieldTable(fields: readonly Field[]): string {
  const bare = fields.find(({ meaning }) => !meaning);
  if (bare) throw new Error(`The JSON field ${bare.path} has no description. Give it one where it is declared.`);
  const rows = fields.map(({ path, isOptional, type, meaning }) => [
    code(path) + (isOptional ? "?" : ""),
    type,
    meaning,
  ]);
  return table(["Field", "Type", "Meaning"], rows);
}

function report(): string[] {
  const schema = JSON.parse(readFileSync(packaged("schemas/report.schema.json"), "utf8")) as Schema;
  const parts = Object.entries(schema.definitions!).flatMap(([name, part]) => [
    `### ${name[0]!.toUpperCase()}${name.slice(1)}`,
    part.description ?? "",
    fieldTable(schemaFields(part)),
  ]);
  return [REPORT, fieldTable(schemaFields(schema)), ...parts];
}

function described(name: string, path: string): string[] {
  const declaration = declarationOf(name, sourceFile(path))!;
  return [commentOf(declaration), fieldTable(typeFields(declaration))];
}

function events(): string[] {
  const declaration = declarationOf("Events", sourceFile("src/report/formats/event-types.ts"))!;
  const types = propertiesOf(declaration).flatMap((event) => {
    // Of `BriefGap & { … }`, the event's comment names the first part, and its table has the second.
    const own = ts.isIntersectionTypeNode(event.type!) ? event.type.types.at(-1)! : event.type!;
    return [`### ${code(event.name.getText())}`, commentOf(event), fieldTable(typeFields(own))];
  });
  return [commentOf(declaration), ...types];
}

export function jsonPage(): string {
  const [explain, parse] = ["src/commands/explain/document.ts", "src/ruby/json.ts"];
  const sections = Object.entries({
    "The report": report(),
    "`gaps --json`": described("CompactData", "src/report/formats/compact.ts"),
    "`--report events`": events(),
    "`explain --json`": [
      ...described("ExplainDocument", explain),
      "### Explained mutation",
      ...described("ExplainedMutation", explain),
    ],
    "`matrix --json`": described("MatrixDocument", "src/commands/matrix/document.ts"),
    "`subjects --json`": described("SubjectDescription", "src/subjects/describe.ts"),
    "`search --json`": described("MatchJson", "src/commands/search/command.ts"),
    "`parse --json`": [...described("TreeJson", parse), "### Node", ...described("NodeJson", parse)],
  });
  return page("schemas/report.schema.json and the doc comments of the types that scripts/docs/json.ts names", [
    OPENING,
    sections.map(([title]) => `- ${link(title)}`).join("\n"),
    ...sections.flatMap(([title, blocks]) => [`## ${title}`, ...blocks]),
  ]);
}
