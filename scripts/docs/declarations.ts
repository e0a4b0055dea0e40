import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import ts from "typescript";
import { packaged } from "../../src/support/package.js";

export type Declaration =
  ts.FunctionDeclaration | ts.ClassDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

const files = new Map<string, ts.SourceFile>();

/** Parses one file alone. A whole `ts.Program` would make the test of the pages slow. */
export function sourceFile(path: string): ts.SourceFile {
  const full = resolve(packaged("."), path);
  if (!files.has(full)) {
    files.set(full, ts.createSourceFile(full, readFileSync(full, "utf8"), ts.ScriptTarget.Latest, true));
  }
  return files.get(full)!;
}

export function isDeclaration(node: ts.Node): node is Declaration {
  return [ts.isFunctionDeclaration, ts.isClassDeclaration, ts.isInterfaceDeclaration, ts.isTypeAliasDeclaration].some(
    (is) => is(node),
  );
}

/** The names in the braces of an `import` or an `export … from`. */
export function namesIn(statement: ts.ImportDeclaration | ts.ExportDeclaration): string[] {
  const list = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : statement.exportClause;
  return list && "elements" in list ? list.elements.map(({ name }) => name.text) : [];
}

/** What a name stands for in a file, following its imports and exports. Undefined if it is not the project's. */
export function declarationOf(name: string, file: ts.SourceFile): Declaration | undefined {
  for (const statement of file.statements) {
    if (isDeclaration(statement) && statement.name?.text === name) return statement;
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
    const from = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text;
    if (from?.startsWith(".") && namesIn(statement).includes(name)) {
      return declarationOf(name, sourceFile(resolve(dirname(file.fileName), from.replace(/\.js$/, ".ts"))));
    }
  }
  return undefined;
}

/** The text of a node's doc comment. Each paragraph, list item and table row is on one line. */
export function commentOf(node: ts.Node): string {
  const comment = ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc).at(-1)?.getText() ?? "";
  return comment
    .replace(/^\/\*\*\s*|\s*\*\/$/g, "")
    .replace(/^ *\* ?/gm, "")
    .replace(/(?<!\n)\n(?!\n|- |\|) */g, " ");
}

/** What a type's name, or the name after `extends`, stands for. */
export function referredBy(node: ts.Node): Declaration | undefined {
  const name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isExpressionWithTypeArguments(node) && node.expression;
  return name ? declarationOf(name.getText(), node.getSourceFile()) : undefined;
}

/** The properties of an object type, with those that it inherits. Types that `skips` accepts are not looked into. */
export function propertiesOf(node: ts.Node | undefined, skips?: (it: Declaration) => boolean): ts.PropertySignature[] {
  const of = (...nodes: (ts.Node | undefined)[]): ts.PropertySignature[] =>
    nodes.flatMap((it) => (it && !(isDeclaration(it) && skips?.(it)) ? propertiesOf(it, skips) : []));
  if (!node) return [];
  if (ts.isTypeLiteralNode(node)) return node.members.filter(ts.isPropertySignature);
  if (ts.isInterfaceDeclaration(node)) {
    const inherited = of(...(node.heritageClauses?.flatMap(({ types }) => types) ?? []));
    return [...inherited, ...node.members.filter(ts.isPropertySignature)];
  }
  if (ts.isTypeAliasDeclaration(node)) return of(node.type);
  if (ts.isIntersectionTypeNode(node)) return of(...node.types);
  if (isPartial(node)) return of(node.typeArguments![0]);
  return of(referredBy(node));
}

export function isPartial(node: ts.Node): node is ts.ExpressionWithTypeArguments {
  return ts.isExpressionWithTypeArguments(node) && node.expression.getText() === "Partial";
}
