import ts from "typescript";
import { commentOf, propertiesOf, referredBy, type Declaration } from "./declarations.js";
import { code } from "./markdown.js";
import type { Field } from "./schema-fields.js";

/** These types are not spelt out, as another table describes them. */
const NAMED: Record<string, string> = {
  Test: "[test](#the-report)",
  TestIndex: "index into `tests`",
  Status: "[status](#mutation)",
  GapKind: "string",
  NodeType: "[node type](nodes.md)",
  Gate: "object",
  Range: "[range](api.md#range)",
  NodeJson: "[node](#node)",
  ExplainedMutation: "[explained mutation](#explained-mutation)",
  ExplainedObservation: "object",
};

function isNamed({ name }: Declaration): boolean {
  return name!.text in NAMED;
}

/** The values of `(typeof LIST)[number]`, or the type of `Gate["outcome"]`. */
function indexed({ objectType, indexType }: ts.IndexedAccessTypeNode): string {
  const [, list] = /^\(typeof (\w+)\)$/.exec(objectType.getText()) ?? [];
  const constant = objectType
    .getSourceFile()
    .statements.flatMap((it) => (ts.isVariableStatement(it) ? it.declarationList.declarations : []))
    .find(({ name }) => name.getText() === list);
  if (constant)
    return constant
      .getText()
      .match(/"[^"]*"/g)!
      .map(code)
      .join(", ");
  const property = propertiesOf(objectType).find(({ name }) => `"${name.getText()}"` === indexType.getText());
  return typeOf(property!.type!);
}

function typeOf(node: ts.TypeNode): string {
  if (ts.isTypeOperatorNode(node)) return typeOf(node.type);
  if (ts.isArrayTypeNode(node)) return `list of ${typeOf(node.elementType)}`;
  if (ts.isUnionTypeNode(node))
    return node.types.map(typeOf).join(node.types.every(ts.isLiteralTypeNode) ? ", " : " or ");
  if (ts.isIndexedAccessTypeNode(node)) return indexed(node);
  if (/^(string|number|boolean|null)$/.test(node.getText())) return node.getText();
  if (ts.isLiteralTypeNode(node)) return code(node.getText());
  const declaration = referredBy(node);
  if (declaration && isNamed(declaration)) return NAMED[declaration.name!.text]!;
  return declaration && ts.isTypeAliasDeclaration(declaration) ? typeOf(declaration.type) : "object";
}

function fieldsInside(node: ts.TypeNode, path: string): Field[] {
  if (ts.isTypeOperatorNode(node)) return fieldsInside(node.type, path);
  if (ts.isArrayTypeNode(node)) return fieldsInside(node.elementType, `${path}[]`);
  if (ts.isUnionTypeNode(node)) return node.types.flatMap((type) => fieldsInside(type, path));
  return typeFields(node, `${path}.`);
}

/** The fields of an interface or an object type, at any depth. */
export function typeFields(node: ts.Node, prefix = ""): Field[] {
  return propertiesOf(node, isNamed).flatMap((property) => {
    const [path, type] = [prefix + property.name.getText(), property.type!];
    const field = { path, isOptional: !!property.questionToken, type: typeOf(type), meaning: commentOf(property) };
    return [field, ...fieldsInside(type, path)];
  });
}
