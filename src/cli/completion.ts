import { basename } from "node:path";
import yargs, { type Argv } from "yargs";
import { ALL_KEYS, flagNames } from "../config/keys.js";
import { FORMATS } from "../report/formats/table.js";
import { UsageError } from "../support/errors.js";
import { SCRIPTS, type Described, type Words } from "./completion-scripts.js";
import { withCommonOptions, type Command } from "./dispatch.js";

/** What yargs has and its type declarations lack. */
interface Untyped {
  getOptions(): { key: object; hiddenOptions: string[] };
  getInternalMethods(): { getUsageInstance(): { getDescriptions(): Record<string, string | undefined> } };
}

/** These switches are on unless they are turned off. */
const NEGATED = ["color", ...ALL_KEYS.flatMap(([, key]) => (key.default === true ? flagNames(key) : []))];

export const notes = [
  "Commands, flags and the values of flags such as `--report` then complete. To spare each new shell the start " +
    "of Changeling, save the script in a file that your shell loads, and write it again after an upgrade.",
];

export function options(cli: Argv): Argv<unknown> {
  return cli
    .positional("shell", { type: "string", describe: "bash or zsh (default: your $SHELL)" })
    .example('eval "$($0 completion bash)"', "In ~/.bashrc")
    .example('eval "$($0 completion zsh)"', "In ~/.zshrc, after compinit");
}

/** The script holds all the words, so that a press of Tab does not have to start Changeling. */
export async function handler({ shell }: { shell?: string }, commands: readonly Command[]): Promise<void> {
  const name = shell ?? basename(process.env["SHELL"] ?? "");
  if (name !== "bash" && name !== "zsh") {
    throw new UsageError("There is completion for bash and zsh. Name one, as in `changeling completion bash`.");
  }
  process.stdout.write(SCRIPTS[name](await wordsOf(commands)));
}

async function wordsOf(commands: readonly Command[]): Promise<Words> {
  const described = await Promise.all(
    commands.map(async ([usage, about, load]) => ({ word: usage.split(" ")[0]!, about, flags: flagsOf(await load()) })),
  );
  const values = ALL_KEYS.flatMap(([name, key]) => {
    const choices = name === "reports" ? Object.keys(FORMATS) : key.kind.choices;
    return choices && key.flag ? [{ flags: flagNames(key).map((flag) => `--${flag}`), choices }] : [];
  });
  return { commands: described, values };
}

function flagsOf(file: { options(cli: Argv): Argv<unknown> }): Described[] {
  const outer = withCommonOptions(yargs([]).locale("en"));
  // `positional` works only inside a command, and a positional is no flag.
  outer.positional = () => outer;
  const cli = file.options(outer) as unknown as Untyped;
  const { key, hiddenOptions } = cli.getOptions();
  const abouts = cli.getInternalMethods().getUsageInstance().getDescriptions();
  return Object.keys(key)
    .filter((name) => name.length > 1 && !hiddenOptions.includes(name))
    .flatMap((name) => {
      const about = (abouts[name] ?? "").replace("__yargsString__:", "");
      return [`--${name}`, ...(NEGATED.includes(name) ? [`--no-${name}`] : [])].map((word) => ({ word, about }));
    });
}
