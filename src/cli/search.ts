import type { Argv } from "yargs";
import { printMatches } from "../commands/search/command.js";
import { grammarOption, rubyVersionFrom, type GrammarArguments } from "./input.js";

interface Arguments extends GrammarArguments {
  readonly xpath: string;
  readonly paths?: string[];
  readonly json?: boolean;
}

export const notes = [
  "This prints `file:line:column` and the first line of each node that an XPath 3.1 expression selects. Each " +
    "node is an element, named by its type, and a child that is no node is an attribute. With no paths and " +
    "neither lib/ nor app/, it looks in the working folder. Finding nothing is no error. If a file has syntax " +
    "errors, it prints them to standard error and searches what it could read.",
];

export function options(yargs: Argv): Argv<unknown> {
  return grammarOption(yargs)
    .positional("xpath", { type: "string", describe: "An XPath over the tree that `changeling parse` shows" })
    .positional("paths", { type: "string", describe: "Files, folders or globs", defaultDescription: "lib/ and app/" })
    .option("json", { type: "boolean", describe: "Print an array of file, line, column, type and code" })
    .example("$0 search //block//return", "Each return inside a block")
    .example(`$0 search '//send[@method="puts"]' lib`, "Each call of puts under lib/");
}

export function handler(argv: Arguments): void {
  printMatches(argv.xpath, argv.paths, { rubyVersion: rubyVersionFrom(argv), json: argv.json });
}
