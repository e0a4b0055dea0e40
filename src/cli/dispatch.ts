import yargs, { type Argv } from "yargs";
import { UsageError } from "../process/errors.js";
import { VERSION } from "../process/package.js";
import { didYouMean, nearest } from "../subjects/nearest.js";

/** What a command's file exports. */
interface CommandFile {
  /** Declares its positionals, flags and examples. */
  options(yargs: Argv): Argv<unknown>;
  /** Does the work. A number that it returns is the exit code. */
  handler(argv: never): Promise<number | void> | number | void;
}

export type Command = readonly [usage: string, about: string, load: () => Promise<CommandFile>];

const PARSING = {
  // `-I lib Book` has one folder and one expression.
  "greedy-arrays": false,
  // `--integration-argument --seed`
  "nargs-eats-options": true,
  // An ID such as 1e345 is text.
  "parse-numbers": false,
  "parse-positional-numbers": false,
  "dot-notation": false,
  "populate--": true,
};

/** Runs the command that the arguments name, or else the first. */
export async function dispatch(commands: readonly Command[], args: readonly string[]): Promise<void> {
  const cli = yargs(detachValues(args)).scriptName("changeling").locale("en").parserConfiguration(PARSING);
  cli.version(VERSION).help().alias("help", "h").strict().exitProcess(false);
  cli.wrap(Math.min(process.stdout.columns || 120, 120));

  const names = commands.map(([usage]) => usage.split(" ")[0]!);
  const help = `\`changeling ${names.includes(args[0]!) ? `${args[0]} ` : ""}--help\` shows the usage.`;
  cli.fail((message, error) => {
    if (error && error.name !== "YError") throw error;
    throw new UsageError(`${unknownFlag(cli, message, args) ?? message}\n${help}`);
  });

  for (const [index, [usage, about, load]] of commands.entries()) {
    cli.command(
      index === 0 ? [usage, "$0"] : usage,
      about,
      async (inner) => (await load()).options(inner),
      async (argv) => {
        const exitCode = await (await load()).handler(argv as never);
        if (exitCode !== undefined) process.exitCode = exitCode;
      },
    );
  }

  try {
    await cli.parseAsync();
  } catch (error) {
    throw withCommandHint(error, args[0], names);
  }
}

/** `-Ilib` and `-rbook`, as Ruby takes them. */
function detachValues(args: readonly string[]): string[] {
  return args.flatMap((arg, index) => {
    const isValue = ["--integration-argument", "-e"].includes(args[index - 1]!);
    return /^-[Irj][^=]/.test(arg) && !isValue ? [arg.slice(0, 2), arg.slice(2)] : [arg];
  });
}

/** yargs names an unknown flag without its dashes, once more in camel case, and with no suggestion. */
function unknownFlag(cli: Argv, message: string, args: readonly string[]): string | undefined {
  const [, name] = /^Unknown arguments?: ([^,]+)/.exec(message) ?? [];
  const flag = args.map((arg) => arg.split("=")[0]!).find((arg) => arg.replace(/^--?(no-)?/, "-") === `-${name}`);
  if (!flag?.startsWith("-")) return undefined;
  const known = Object.keys((cli as unknown as { getOptions(): { key: object } }).getOptions().key);
  const flags = known.filter((key) => key.length > 1).map((key) => `--${key}`);
  return `Unknown flag ${flag}.${name!.length > 1 ? didYouMean(nearest(`--${name}`, flags)) : ""}`;
}

/** A misspelt command reaches the default one as an expression. */
function withCommandHint(error: unknown, first: string | undefined, names: readonly string[]): unknown {
  if (!(error instanceof UsageError) || !first || !/^[a-z]+$/.test(first) || names.includes(first)) return error;
  const [meant] = nearest(first, names, 2);
  if (!meant || !error.message.includes(first)) return error;
  return new UsageError(`${error.message}\nDid you mean the command \`changeling ${meant}\`?`);
}
