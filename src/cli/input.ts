import type { Argv } from "yargs";
import { UsageError } from "../support/errors.js";
import { formatDiagnostics } from "../ruby/diagnostics.js";
import { parse, parseFile, type ParsedFile } from "../ruby/parse.js";
import { sourceOf } from "../ruby/source.js";

export interface GrammarArguments {
  readonly rubyVersion?: string;
}

export interface InputArguments extends GrammarArguments {
  readonly file?: string;
  readonly e?: string | string[];
}

export function grammarOption<T>(yargs: Argv<T>): Argv<T> {
  const describe = "VERSION: Read the code as this Ruby does (default: 4.0)";
  return yargs.option("ruby-version", { type: "string", nargs: 1, describe });
}

export function rubyVersionFrom({ rubyVersion }: GrammarArguments): string | undefined {
  if (rubyVersion === undefined || /^\d+\.\d+(\.\d+)?$/.test(rubyVersion)) return rubyVersion;
  throw new UsageError(`--ruby-version takes one version, such as 3.3, and not ${rubyVersion}.`);
}

/** The arguments of a command that reads `[-e CODE | FILE]`. */
export function inputOptions<T>(yargs: Argv<T>): Argv<T> {
  return grammarOption(yargs)
    .positional("file", { type: "string", describe: "A Ruby file" })
    .option("e", { type: "string", nargs: 1, describe: "CODE: Read this instead of a file; repeat it for more lines" });
}

/** The code that the arguments name. Throws a UsageError with the diagnostics if it is broken. */
export function parseInput(argv: InputArguments): ParsedFile {
  const { file: path, e: code } = argv;
  if (path !== undefined && code !== undefined) throw new UsageError("Give a file or -e CODE, not both.");
  if (!path && code === undefined) throw new UsageError("There is nothing to read. Give a file, or -e CODE.");
  const options = { rubyVersion: rubyVersionFrom(argv) };
  const file = path ? parseFile(process.cwd(), path, options) : parse(sourceOf([code].flat().join("\n")), options);
  if (file.diagnostics.length > 0) throw new UsageError(formatDiagnostics(file));
  return file;
}
