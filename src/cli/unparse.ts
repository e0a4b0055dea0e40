import type { Argv } from "yargs";
import { unparseFile } from "../ruby/unparse/file.js";
import { inputOptions, parseInput, type InputArguments } from "./input.js";

export const notes = [
  "This is no formatter. What is not in the tree is lost: comments (magic ones too), layout, the spelling of " +
    "literals, and what follows `__END__`.",
];

export function options(yargs: Argv): Argv<unknown> {
  return inputOptions(yargs)
    .example("$0 unparse -e 'puts %q(a) if b'", "Some code, written anew from its tree")
    .example("$0 unparse lib/book.rb", "A file without its comments and layout");
}

export function handler(argv: InputArguments): void {
  process.stdout.write(unparseFile(parseInput(argv)).bytes);
}
