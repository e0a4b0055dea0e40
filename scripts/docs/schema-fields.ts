import { code, link } from "./markdown.js";

/** One row of a table in docs/json.md. */
export interface Field {
  /** Such as `gaps[].test.location`. */
  readonly path: string;
  readonly isOptional: boolean;
  readonly type: string;
  readonly meaning: string;
}

export interface Schema {
  readonly $ref?: string;
  readonly type?: string | string[];
  readonly const?: unknown;
  readonly enum?: unknown[];
  readonly description?: string;
  readonly required?: string[];
  readonly properties?: Record<string, Schema>;
  readonly items?: Schema;
  readonly additionalProperties?: Schema;
  readonly definitions?: Record<string, Schema>;
}

/** The description of each of these says enough of what it holds. */
const NOT_EXPANDED = ["summary.statuses", "settings", "shard"];

function typeOf({ $ref, type, const: only, enum: values = [only], items }: Schema): string {
  if ($ref) return link($ref.split("/").at(-1)!);
  if (items) return `list of ${typeOf(items)}`;
  if (type) return [type].flat().join(" or ");
  return values.map((value) => code(JSON.stringify(value))).join(", ");
}

/** The fields of an object of a JSON Schema, at any depth. */
export function schemaFields({ properties = {}, required = [] }: Schema, prefix = ""): Field[] {
  return Object.entries(properties).flatMap(([name, schema]) => {
    const { items, additionalProperties: values, description = "" } = schema;
    const path = prefix + name;
    const field = { path, isOptional: !required.includes(name), type: typeOf(schema), meaning: description };
    if (NOT_EXPANDED.includes(path)) return [field];
    return [field, ...schemaFields(items ?? values ?? schema, path + (items ? "[]." : values ? ".*." : "."))];
  });
}
