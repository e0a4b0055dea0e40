import { readFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { z } from "zod";
import { CONFIG_VERSION } from "../../src/config/file.js";
import { GROUPS } from "../../src/config/key.js";
import { ALL_KEYS, defaultInWords, nameInFile } from "../../src/config/keys.js";
import { FORMATS } from "../../src/report/formats/table.js";
import { packaged } from "../../src/support/package.js";
import { code, fill, table } from "./markdown.js";

export async function configSchema(): Promise<string> {
  const keys = ALL_KEYS.map(([name, { kind, about }]) => [
    nameInFile(name),
    kind.schema.nullish().describe(`${about}.`),
  ]);
  const config = z.strictObject({ version: z.literal(CONFIG_VERSION).optional(), ...Object.fromEntries(keys) });
  const schema = z.toJSONSchema(config.meta({ title: ".changeling.yml" }), { io: "input", target: "draft-7" });
  return format(JSON.stringify(schema), { ...(await resolveConfig(packaged("package.json"))), parser: "json" });
}

function keyTables(): string {
  return GROUPS.map((group) => {
    const rows = ALL_KEYS.filter(([, key]) => key.group === group).map(([name, key]) => {
      const flag = key.flag ? code(key.flag) + (key.adds ? " (adds)" : "") : "";
      return [code(nameInFile(name)), flag, key.about, defaultInWords(key) ?? ""];
    });
    return `### ${group}\n\n${table(["Key", "Flag", "Meaning", "Default"], rows)}`;
  }).join("\n\n");
}

function formatTable(): string {
  const rows = Object.entries(FORMATS).map(([name, { usedBy, about }]) => [code(name), usedBy, about]);
  return table(["Format", "For", "Holds"], rows);
}

/** This page is written by hand, except for its tables of keys and of formats. */
export function configurationPage(): string {
  const page = readFileSync(packaged("docs/configuration.md"), "utf8");
  const withKeys = fill(page, "keys", "src/config/table.ts", keyTables());
  return fill(withKeys, "formats", "src/report/formats/table.ts", formatTable());
}
