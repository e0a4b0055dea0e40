import type { Argv } from "yargs";
import { printable } from "../ruby/excerpt.js";
import { search, type Match } from "../subjects/search.js";
import { grammarOption, rubyVersionFrom, type GrammarArguments } from "./input.js";
import { warn } from "../report/messages.js";

interface Arguments extends GrammarArguments {
  readonly xpath: string;
  readonly paths?: string[];
  readonly json?: boolean;
}

export function options(yargs: Argv): Argv<unknown> {
  return grammarOption(yargs)
    .positional("xpath", { type: "string", describe: "An XPath over the tree that `changeling parse` shows" })
    .positional("paths", { type: "string", describe: "Files, folders or globs", defaultDescription: "lib/ and app/" })
    .option("json", { type: "boolean", describe: "Print an array of file, line, column, type and code" })
    .example("$0 search //block//return", "Each return inside a block")
    .example(`$0 search '//send[@method="puts"]' lib`, "Each call of puts under lib/");
}

/** One line a match, as grep prints. */
function row({ file, line, column, code }: Match): string {
  return `${printable(`${file}:${line}:${column}: ${code.replace(/\r?\n[^]*/, " …")}`)}\n`;
}

export function handler(argv: Arguments): void {
  const matches = search(argv.xpath, argv.paths, { rubyVersion: rubyVersionFrom(argv), warn });
  if (argv.json) {
    const rows = Array.from(matches, ({ node, code, ...place }) => ({ ...place, type: node.type, code }));
    process.stdout.write(`${JSON.stringify(rows, null, 2)}\n`);
    return;
  }
  let found = false;
  for (const match of matches) {
    process.stdout.write(row(match));
    found = true;
  }
  if (!found) warn(`Nothing matches ${argv.xpath}. \`changeling parse\` shows the tree of some code.`);
}
