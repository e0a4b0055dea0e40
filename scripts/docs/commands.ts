import type { Argv, Options } from "yargs";
import { COMMAND_GROUPS } from "../../src/cli/commands.js";
import type { Command } from "../../src/cli/dispatch.js";
import { EXIT_MEANINGS } from "../../src/cli/exit-codes.js";
import { GROUPS } from "../../src/config/key.js";
import { ALL_KEYS, flagNames } from "../../src/config/keys.js";
import { code, codeBlock, link, page, table } from "./markdown.js";

const OPENING = `# Commands

\`changeling\` alone is \`changeling run\`, and \`changeling COMMAND --help\` prints what this page says of a command. Every command takes \`--no-color\`, and \`--color\` to colour output that goes to a pipe. Each one that reads \`.changeling.yml\` takes \`--config FILE\`, to read another file in its place.

[Subjects](subjects.md) describes expressions, [JSON](json.md) what \`--json\` prints, and the [glossary](glossary.md) the terms.`;

const RUN_FLAGS = ALL_KEYS.flatMap(([, key]) =>
  flagNames(key)
    .slice(0, 1)
    .map((name) => ({ name, group: key.group })),
);

interface Declared {
  readonly positionals: Map<string, Options>;
  readonly flags: Map<string, Options>;
  readonly examples: [command: string, about: string][];
}

/** Notes what a command tells yargs. Hidden flags are left out. */
function declaredBy(options: (yargs: Argv) => unknown): Declared {
  const { positionals, flags, examples }: Declared = { positionals: new Map(), flags: new Map(), examples: [] };
  const recorder: object = {
    positional: (name: string, it: Options) => (positionals.set(name, it), recorder),
    option: (name: string, it: Options) => (it.hidden || flags.set(name, it), recorder),
    hide: (name: string) => (flags.delete(name), recorder),
    example: (command: string, about: string) => (examples.push([command, about]), recorder),
  };
  options(recorder as Argv);
  return { positionals, flags, examples };
}

function dashed(name: string): string {
  return (name.length === 1 ? "-" : "--") + name;
}

/** A flag's help starts with the name of its value, as in `FILE: Read this`. */
function flagRow([name, { alias = [], describe = "" }]: [string, Options]): string[] {
  const [, value, about] = /^(?:([A-Z[\]]+): )?(.*)$/.exec(describe)!;
  return [code([[alias, name].flat().map(dashed).join(", "), value].filter(Boolean).join(" ")), about!];
}

function positionalRow([name, { describe, defaultDescription }]: [string, Options]): string[] {
  return [code(name), `${describe}${defaultDescription ? ` (default: ${defaultDescription})` : ""}`];
}

/** Names the groups of docs/configuration.md that a command takes, and the flags if it takes only a part of one. */
function runFlagsSentence(taken: readonly string[]): string {
  const list = (flags: typeof RUN_FLAGS): string => flags.map(({ name }) => code(dashed(name))).join(", ");
  const part = (title: string, flags: typeof RUN_FLAGS): string => {
    const has = flags.filter(({ name }) => taken.includes(name));
    const lacks = flags.filter((flag) => !has.includes(flag));
    if (has.length === 0) return "";
    if (lacks.length === 0) return title;
    return lacks.length < has.length ? `${title} except ${list(lacks)}` : `${title}, only ${list(has)}`;
  };
  if (RUN_FLAGS.filter(({ name }) => !taken.includes(name)).length <= 3) {
    return `It takes ${part("[all flags of a run](configuration.md)", RUN_FLAGS)}.`;
  }
  const parts = GROUPS.map((group) =>
    part(
      link(group, "configuration.md"),
      RUN_FLAGS.filter((flag) => flag.group === group),
    ),
  ).filter(Boolean);
  return parts.length > 0 ? `It takes these flags of a run: ${parts.join("; ")}.` : "";
}

async function section([usage, about, load]: Command): Promise<string[]> {
  const { options, notes = [] } = await load();
  const { positionals, flags, examples } = declaredBy(options);
  // `audit` has a `--sample` of its own, which is in no group.
  const ofRun = [...flags].filter(([name, { group }]) => group && RUN_FLAGS.some((flag) => flag.name === name));
  const own = [...flags].filter(([name]) => name !== "config" && !ofRun.some(([other]) => other === name));
  const session = examples.map(([command, about]) => `# ${about}\n${command.replace("$0", "changeling")}`);
  return [
    `### ${nameOf(usage)}`,
    `${code(`changeling ${usage}`)}: ${about}.`,
    session.length > 0 ? codeBlock("sh", session.join("\n")) : "",
    ...notes,
    table(["Argument", "Meaning"], [...[...positionals].map(positionalRow), ...own.map(flagRow)]),
    runFlagsSentence(ofRun.map(([name]) => name)),
  ];
}

function nameOf(usage: string): string {
  return usage.split(" ")[0]!;
}

export async function commandsPage(): Promise<string> {
  const groups = Object.entries(COMMAND_GROUPS);
  const contents = groups.map(([title, commands]) => [
    title,
    commands.map(([usage]) => link(nameOf(usage))).join(", "),
  ]);
  const blocks = [OPENING, table(["For", "Commands"], contents)];
  blocks.push("## Exit codes", table(["Code", "Meaning"], Object.entries(EXIT_MEANINGS)));
  for (const [title, commands] of groups) {
    blocks.push(`## ${title}`, ...(await Promise.all(commands.map(section))).flat());
  }
  return page("the commands in src/cli/", blocks);
}
