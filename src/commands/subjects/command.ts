import type { Config } from "../../config/config.js";
import { loadPlugins } from "../../config/plugins.js";
import { printable } from "../../ruby/excerpt.js";
import type { SubjectDescription } from "../../subjects/describe.js";
import { listSubjects } from "../../subjects/select.js";
import { warn } from "../../report/messages.js";

/** Prints the subjects that the config selects, as a table or as JSON. */
export async function printSubjects(config: Config, { json }: { readonly json?: boolean }): Promise<void> {
  const { macros } = await loadPlugins(config);
  const { subjects, notices } = listSubjects({ ...config, macros });
  notices.forEach(warn);
  process.stdout.write(`${json ? JSON.stringify(subjects, null, 2) : table(subjects)}\n`);
}

function table(subjects: readonly SubjectDescription[]): string {
  const rows = [
    ["Subject", "Kind", "Visibility", "Complexity", "Place", "Concerns"],
    ...subjects.map(({ expression, kind, visibility, complexity, file, line, concerns }) =>
      [expression, kind, visibility, String(complexity), `${file}:${line}`, concerns.join(", ")].map((cell) =>
        printable(cell).replace(/\t/g, " "),
      ),
    ),
  ];
  const widths = rows[0]!.map((_, column) => rows.reduce((width, row) => Math.max(width, row[column]!.length), 0));
  const line = (row: readonly string[]): string => row.map((cell, column) => cell.padEnd(widths[column]!)).join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}
