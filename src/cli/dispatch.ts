import yargs, { type Argv } from "yargs";
import { chooseColour } from "../report/palette.js";
import { UsageError } from "../support/errors.js";
import { VERSION } from "../support/package.js";
import { didYouMean, nearest } from "../subjects/nearest.js";
import { exitCodesHelp } from "./exit-codes.js";

/** What a command's file exports. */
interface CommandFile {
  /** What a user needs to know beyond the flags. These paragraphs close its help, and are in docs/commands.md. */
  readonly notes?: readonly string[];
  /** Declares its positionals, flags and examples. */
  options(yargs: Argv): Argv<unknown>;
  /** Does the work. A number that it returns is the exit code. */
  handler(argv: never, commands: readonly Command[]): Promise<number | void> | number | void;
}

export type Command = readonly [usage: string, about: string, load: () => Promise<CommandFile>];

/** What yargs has and its type declarations lack. */
interface Untyped {
  usageConfiguration(options: { "hide-types": boolean }): void;
  getOptions(): { key: object };
}

const PARSING = {
  // A flag takes one value: `-I lib Book` is one folder and one expression.
  "greedy-arrays": false,
  // A flag's value may look like a flag, as in `--integration-argument --seed`.
  "nargs-eats-options": true,
  // A mutation ID such as 1e345 must not be read as a number.
  "parse-numbers": false,
  "parse-positional-numbers": false,
  "dot-notation": false,
  "populate--": true,
};

/** Adds the flags that every command has. */
export function withCommonOptions(cli: Argv): Argv {
  cli.version(VERSION).alias("version", "v").help().alias("help", "h");
  return cli.option("color", { type: "boolean", describe: "Colour even a pipe; --no-color turns all colour off" });
}

/** Runs the command that the arguments name, or else the first. */
export async function dispatch(commands: readonly Command[], args: readonly string[]): Promise<void> {
  const cli = yargs(normalizeArguments(args)).scriptName("changeling").locale("en").parserConfiguration(PARSING);
  withCommonOptions(cli).strict().exitProcess(false);
  (cli as unknown as Untyped).usageConfiguration({ "hide-types": true });
  cli.wrap(Math.min(process.stdout.columns || 120, 120));

  const names = commands.map(([usage]) => usage.split(" ")[0]!);
  const help = `\`changeling ${names.includes(args[0]!) ? `${args[0]} ` : ""}--help\` shows the usage.`;
  const refusal = (message: string): UsageError =>
    new UsageError(`${unknownFlag(cli, message, args) ?? message}
${help}`);
  cli.fail((message, error) => {
    throw error ?? refusal(message);
  });

  for (const [index, [usage, about, load]] of commands.entries()) {
    cli.command(
      index === 0 ? [usage, "$0"] : usage,
      about,
      async (inner) => {
        const { options, notes = [] } = await load();
        const paragraphs = index === 0 ? [...notes, exitCodesHelp()] : notes;
        return paragraphs.length > 0 ? options(inner).epilogue(paragraphs.join("\n\n")) : options(inner);
      },
      async (argv) => {
        chooseColour(argv["color"] as boolean | undefined);
        const exitCode = await (await load()).handler(argv as never, commands);
        if (exitCode !== undefined) process.exitCode = exitCode;
      },
    );
  }

  try {
    await cli.parseAsync();
  } catch (error) {
    if (error instanceof Error && error.name === "YError") throw refusal(error.message);
    throw withCommandHint(error, args[0], names);
  }
}

/**
 * Splits `-Ilib` into `-I lib`, since Ruby accepts both. Also joins `--integration-argument -h` with `=`, because yargs
 * looks for `-h` and `--version` before it knows a command's flags.
 */
function normalizeArguments(args: readonly string[]): string[] {
  const settled: string[] = [];
  for (const arg of args) {
    const previous = settled.at(-1);
    if (previous === "--integration-argument") settled.push(`${settled.pop()}=${arg}`);
    else if (/^-[Irj][^=]/.test(arg) && previous !== "-e") settled.push(arg.slice(0, 2), arg.slice(2));
    else settled.push(arg);
  }
  return settled;
}

/**
 * yargs reports an unknown flag without its dashes, repeats it in camel case, and suggests nothing. This words it
 * better.
 */
function unknownFlag(cli: Argv, message: string, args: readonly string[]): string | undefined {
  const [, name] = /^Unknown arguments?: ([^,]+)/.exec(message) ?? [];
  const flag = args.map((arg) => arg.split("=")[0]!).find((arg) => arg.replace(/^--?(no-)?/, "-") === `-${name}`);
  if (!flag?.startsWith("-")) return undefined;
  const known = Object.keys((cli as unknown as Untyped).getOptions().key);
  const flags = known.filter((key) => key.length > 1).map((key) => `--${key}`);
  return `Unknown flag ${flag}.${name!.length > 1 ? didYouMean(nearest(`--${name}`, flags)) : ""}`;
}

/** A misspelt command reaches `run` as an expression. If that fails, we suggest the nearest command. */
function withCommandHint(error: unknown, first: string | undefined, names: readonly string[]): unknown {
  if (!(error instanceof UsageError) || !first || !/^[a-z]+$/.test(first) || names.includes(first)) return error;
  const [meant] = nearest(first, names, 2);
  if (!meant || !error.message.includes(first)) return error;
  return new UsageError(`${error.message}\nDid you mean the command \`changeling ${meant}\`?`);
}
