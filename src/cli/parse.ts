import type { Argv } from "yargs";
import { treeJson } from "../ruby/json.js";
import { drawLocations } from "../ruby/locations.js";
import type { ParsedFile } from "../ruby/parse.js";
import { sexp } from "../ruby/sexp.js";
import { inputOptions, parseInput, type InputArguments } from "./input.js";

interface Arguments extends InputArguments {
  readonly locations?: boolean;
  readonly json?: boolean;
}

export const notes = [
  "The tree has the node types of the `parser` gem, and is printed as `ruby-parse` prints it. No Ruby is " +
    "needed. A file whose name ends in `.erb` is read as a template. Code with a syntax error ends the command " +
    "with exit code 2.",
];

export function options(yargs: Argv): Argv<unknown> {
  return inputOptions(yargs)
    .option("locations", { alias: "L", type: "boolean", describe: "Draw each node's ranges under the source" })
    .option("json", { type: "boolean", describe: "Print the tree, its ranges and the comments as JSON" })
    .example("$0 parse -e 'a + 1'", "The s-expression of some code")
    .example("$0 parse --locations lib/book.rb", "Where each node of a file lies");
}

function render(file: ParsedFile, { json, locations }: Arguments): string {
  if (json) return JSON.stringify(treeJson(file));
  return locations ? drawLocations(file.root, file.source) : sexp(file.root);
}

export function handler(argv: Arguments): void {
  process.stdout.write(`${render(parseInput(argv), argv)}\n`);
}
