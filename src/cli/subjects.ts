import type { Argv } from "yargs";
import { loadPlugins } from "../config/plugins.js";
import { printable } from "../ruby/excerpt.js";
import type { SubjectDescription } from "../subjects/describe.js";
import { listSubjects } from "../subjects/select.js";
import { configFrom, runOptions } from "./options.js";
import { warn } from "../report/messages.js";

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs, ["ignoreSubjects", "includes", "requires", "integration", "rails", "plugins"])
    .positional("expressions", { type: "string", array: true, describe: "Such as Book*, Book#add_page or lib/book.rb" })
    .option("json", { type: "boolean", describe: "Print an array, with fingerprints and shapes" })
    .example("$0 subjects", "List everything under lib/ and app/")
    .example("$0 subjects 'Book*' --json", "Describe Book and what is nested in it");
}

export async function handler(argv: { json?: boolean }): Promise<void> {
  const config = await configFrom(argv);
  const { macros } = await loadPlugins(config);
  const { subjects, notices } = listSubjects({ ...config, macros });
  notices.forEach(warn);
  process.stdout.write(`${argv.json ? JSON.stringify(subjects, null, 2) : table(subjects)}\n`);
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
