import ts from "typescript";
import {
  commentOf,
  declarationOf,
  isDeclaration,
  isPartial,
  namesIn,
  propertiesOf,
  sourceFile,
  type Declaration,
} from "./declarations.js";
import { code, codeBlock, link, page, table } from "./markdown.js";

const OPENING = `# API

These are all the exports of \`changeling-rb\`, as in \`import { run } from "changeling-rb"\`. The rest of the package is private. [The library](library.md) and [Plugins](plugins.md) have examples, [Nodes](nodes.md) shows each type of node, and [Configuration](configuration.md) has the keys of a config.`;

/** The types that these files declare have their tables in docs/json.md. */
const JSON_TYPES = /\/src\/(report\/|subjects\/describe|ruby\/json)/;

function oneLine(text: string): string {
  return text
    .replace(/\/\*\*.*?\*\//gs, "")
    .replace(/\breadonly (?=\w+\??:|\[\w+ in)/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** A parameter that is taken apart, as in `{ root, source }: ParsedFile`, is named after its type: `file`. */
function parameterOf({ name, questionToken, type, initializer }: ts.ParameterDeclaration): string {
  const noun = (): string => /[A-Z][a-z]+(?=,|$)/.exec(type!.getText())![0].toLowerCase();
  const label = ts.isIdentifier(name) ? name.text : initializer ? "options" : noun();
  if (!type) return `${label} = ${initializer!.getText()}`;
  return `${label}${questionToken || initializer ? "?" : ""}: ${type.getText()}`;
}

function signatureOf(name: string, { parameters, type }: ts.SignatureDeclaration): string {
  return oneLine(`${name}(${parameters.map(parameterOf).join(", ")})${type ? `: ${type.getText()}` : ""}`);
}

type Member = ts.PropertySignature | ts.PropertyDeclaration | ts.ParameterDeclaration | ts.MethodDeclaration;

function publicMembersOf({ members }: ts.ClassDeclaration): Member[] {
  const parameters = members.find(ts.isConstructorDeclaration)?.parameters.filter(({ modifiers }) => modifiers) ?? [];
  return [...parameters, ...members.filter(ts.isPropertyDeclaration), ...members.filter(ts.isMethodDeclaration)].filter(
    (member) => {
      const isHidden = ts.getCombinedModifierFlags(member) & (ts.ModifierFlags.Private | ts.ModifierFlags.Override);
      return !isHidden && !ts.isPrivateIdentifier(member.name);
    },
  );
}

function memberTable(declaration: Declaration): string {
  const members = ts.isClassDeclaration(declaration) ? publicMembersOf(declaration) : propertiesOf(declaration);
  const bases = ts.isInterfaceDeclaration(declaration) ? (declaration.heritageClauses?.[0]?.types ?? []) : [];
  const partial: Member[] = bases.filter(isPartial).flatMap((base) => propertiesOf(base));
  const rows = members
    .filter((member) => !commentOf(member).includes("@ignore"))
    .map((member) => {
      const name = member.name.getText();
      if (ts.isMethodDeclaration(member)) return [code(signatureOf(name, member)), commentOf(member)];
      const mark = member.questionToken || partial.includes(member) ? "?" : "";
      const type = oneLine(member.type!.getText()).replace(/ \| undefined$/, "");
      return [code(`${name}${mark}: ${type}`), commentOf(member)];
    });
  // If no member needs a word of its own, a sentence is enough.
  if (rows.length > 0 && rows.every(([, about]) => !about)) return `It has ${rows.map(([it]) => it).join(", ")}.`;
  return table(["Member", "Meaning"], rows);
}

function entry(declaration: Declaration): string[] {
  const name = declaration.name!.text;
  const heading = `### ${code(name)}`;
  if (ts.isFunctionDeclaration(declaration)) {
    return [heading, codeBlock("ts", signatureOf(name, declaration)), commentOf(declaration)];
  }
  // The library makes the objects of its other classes itself.
  const creation =
    ts.isClassDeclaration(declaration) && name === "Rewriter" && declaration.members.find(ts.isConstructorDeclaration);
  const signature = creation ? codeBlock("ts", signatureOf(`new ${name}`, creation)) : "";
  return [heading, signature, commentOf(declaration), memberTable(declaration)];
}

/** What src/index.ts exports, under the headings of its comments. */
function sectionsOf(index: ts.SourceFile): [title: string, exported: Declaration[]][] {
  const sections: [string, Declaration[]][] = [];
  for (const statement of index.statements) {
    const [, title] = /^\/\/ ## (.*)$/m.exec(statement.getFullText()) ?? [];
    if (title) sections.push([title, []]);
    const names = ts.isExportDeclaration(statement) ? namesIn(statement) : [];
    sections
      .at(-1)?.[1]
      .push(...(isDeclaration(statement) ? [statement] : names.map((it) => declarationOf(it, index)!)));
  }
  return sections;
}

export function apiPage(): string {
  const isJson = (it: Declaration): boolean =>
    !ts.isFunctionDeclaration(it) && JSON_TYPES.test(it.getSourceFile().fileName);
  const all = sectionsOf(sourceFile("src/index.ts"));
  const sections = all.map(([title, exported]) => {
    const own = exported.filter((it) => !isJson(it));
    return [
      title,
      [...own.filter(ts.isFunctionDeclaration), ...own.filter((it) => !ts.isFunctionDeclaration(it))],
    ] as const;
  });
  const contents = sections.map(([title, exported]) => [
    title,
    exported.map(({ name }) => link(code(name!.text))).join(", "),
  ]);
  const json = all.flatMap(([, exported]) => exported.filter(isJson)).map(({ name }) => code(name!.text));
  return page("the doc comments of what src/index.ts exports", [
    OPENING,
    table(["For", "Exports"], contents),
    `[JSON](json.md) has the fields of the types ${json.join(", ")}. Of those of a report, only the ones named \`Json…\` have each mutation's \`diff\`.`,
    ...sections.flatMap(([title, exported]) => [`## ${title}`, ...exported.flatMap(entry)]),
  ]);
}
