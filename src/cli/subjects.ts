import type { Argv } from "yargs";
import { loadPlugins } from "../config/plugins.js";
import { UsageError } from "../process/errors.js";
import { printable } from "../ruby/excerpt.js";
import { describeSubject, type SubjectDescription } from "../subjects/describe.js";
import { selectSubjects } from "../subjects/select.js";
import { configFrom, runOptions } from "./options.js";
import { warn } from "./output.js";

export function options(yargs: Argv): Argv<unknown> {
  return runOptions(yargs, ["ignoreSubjects", "includes", "requires", "integration", "ruby", "rails", "plugins"])
    .positional("expressions", { type: "string", array: true, describe: "Such as Book*, Book#add_page or lib/book.rb" })
    .option("json", { type: "boolean", describe: "Print an array, with fingerprints and shapes" })
    .example("$0 subjects", "List everything under lib/ and app/")
    .example("$0 subjects 'Book*' --json", "Describe Book and what is nested in it");
}

export async function handler(argv: { json?: boolean }): Promise<void> {
  const config = await configFrom(argv);
  const [{ macros }, rubyVersion] = await Promise.all([loadPlugins(config), versionOf(config.ruby, config.root)]);
  const { subjects, notices } = selectSubjects({ ...config, rubyVersion, macros, recover: true });
  notices.forEach(warn);
  const descriptions = subjects.map(describeSubject);
  process.stdout.write(`${argv.json ? JSON.stringify(descriptions, null, 2) : table(descriptions)}\n`);
}

/** Listing needs no Ruby. Without one, the newest grammar is used. */
async function versionOf(ruby: string, root: string): Promise<string | undefined> {
  const { rubyVersion } = await import("../process/ruby.js");
  return rubyVersion(ruby, root).catch((error: unknown) => {
    if (error instanceof UsageError && ruby === "ruby") return undefined;
    throw error;
  });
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
