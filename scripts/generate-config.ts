// Writes what derives from the table of keys: the JSON Schema, and the reference in docs/configuration.md.
import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { z } from "zod";
import { CONFIG_VERSION } from "../src/config/file.js";
import { GROUPS } from "../src/config/key.js";
import { ALL_KEYS, defaultInWords, nameInFile } from "../src/config/keys.js";
import { packaged } from "../src/support/package.js";

function schema(): string {
  const keys = ALL_KEYS.map(([name, { kind, about }]) => [
    nameInFile(name),
    kind.schema.nullish().describe(`${about}.`),
  ]);
  const config = z.strictObject({ version: z.literal(CONFIG_VERSION).optional(), ...Object.fromEntries(keys) });
  return JSON.stringify(z.toJSONSchema(config.meta({ title: ".changeling.yml" }), { io: "input", target: "draft-7" }));
}

function reference(page: string): string {
  const tables = GROUPS.map((group) => {
    const rows = ALL_KEYS.filter(([, key]) => key.group === group).map(([name, key]) => {
      const { flag, about, adds } = key;
      const flags = flag ? `\`${flag}\`${adds ? " (adds)" : ""}` : "";
      return `| \`${nameInFile(name)}\` | ${flags} | ${about} | ${defaultInWords(key) ?? ""} |`;
    });
    return [`### ${group}`, "", "| Key | Flag | Meaning | Default |", "| - | - | - | - |", ...rows].join("\n");
  });
  return page.replace(/(?<=<!-- keys.*-->\n)[^]*(?=<!-- end of keys -->)/, () => `\n${tables.join("\n\n")}\n\n`);
}

/** Each file's path and its up-to-date text. */
export async function generated(): Promise<[path: string, text: string][]> {
  const [json, page] = [packaged("schemas/config.schema.json"), packaged("docs/configuration.md")];
  const tidy = async (filepath: string, text: string): Promise<[string, string]> => {
    return [filepath, await format(text, { ...(await resolveConfig(filepath)), filepath })];
  };
  return Promise.all([tidy(json, schema()), tidy(page, reference(readFileSync(page, "utf8")))]);
}

if (process.argv[1] === packaged("scripts/generate-config.ts")) {
  for (const [path, text] of await generated()) writeFileSync(path, text);
}
