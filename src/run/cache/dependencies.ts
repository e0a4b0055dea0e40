import { relative } from "node:path";
import type { Config } from "../../config/config.js";
import { buildDigest } from "../../process/package.js";
import { unframe, unpackNumbers } from "../agent/frames.js";
import { noteOf, type Outcome } from "../agent/outcome.js";
import type { Inventory, KnownTest, Note } from "../agent/protocol.js";
import type { Trial } from "../job.js";
import { digest } from "./digest.js";
import type { Input, Inputs } from "./inputs.js";

/** Everything, as far as inputs can say it. */
export const UNKNOWN: readonly Input[] = ["spawn:", "suite:"];

/** The inputs that a process noted. A file that it wrote itself is none. */
export function inputsIn(notes: readonly Note[], inputs: Inputs): Input[] {
  const own = new Set<string>();
  return notes.flatMap((note): Input[] => {
    switch (note[0]) {
      case "hits":
        return [...unpackNumbers(note[1])].flatMap((probe) => inputs.methodAt(probe) ?? []);
      case "childHit":
        return [inputs.methodAt(note[1]) ?? []].flat();
      case "create":
      case "write":
        own.add(note[1]);
        return [];
      case "load":
      case "childLoad":
        return own.has(note[1]) ? [] : [`load:${note[1]}`];
      case "read":
        return own.has(note[1]) ? [] : [`read:${note[1]}`];
      case "look":
      case "list":
      case "env":
      case "spawn":
        return [`${note[0]}:${note[1]}`];
      default:
        return [];
    }
  });
}

/** What one fork of a mutation depended on, beyond the boot. */
export function inputsOfFork(trial: Trial, outcome: Outcome, inventory: Inventory, inputs: Inputs): Input[] {
  const noted = inputsIn([...(outcome.ahead ?? []), ...outcome.notes], inputs);
  if (!noteOf(outcome.notes, "left") || trial.onDisk) return [...noted, ...UNKNOWN];
  const wholeSuite = !trial.tests || noteOf(outcome.notes, "otherTests");
  const planned = wholeSuite ? inventory.tests.map((_, test) => test) : trial.tests;
  const last = outcome.is === "passed" || outcome.test === null ? -1 : planned.indexOf(outcome.test);
  const files = new Set(
    planned.slice(0, last < 0 ? undefined : last + 1).flatMap((test) => filesOf(inventory.tests[test]!)),
  );
  // A gemspec asks git for its files at every boot, and that is no test's doing.
  const booted = outcome.notes.findIndex((note) => note[0] === "booted");
  const spawns = outcome.notes.slice(booted + 1).some((note) => note[0] === "spawn");
  return [
    ...noted.filter((input) => spawns || input !== "spawn:"),
    ...[...files].map((file) => `tests:${file}`),
    ...(wholeSuite ? ["suite:"] : []),
  ];
}

/** A shared or inherited test is written in one file and runs from another. */
export function filesOf({ file, location }: KnownTest): string[] {
  const written = location.replace(/^\.\/|:\d+$/g, "");
  return written === file || written.startsWith("/") ? [file] : [file, written];
}

/** The inputs of the boot, on which every verdict depends. A test file that keeps to itself is not one of them. */
export function inputsOfBoot(config: Config, inventory: Inventory, inputs: Inputs): Input[] {
  const gemfile = config.gemfile && relative(config.root, config.gemfile);
  const bundle = gemfile ? [gemfile, gemfile.replace(/gems\.rb$/, "gems.locked"), `${gemfile}.lock`] : [];
  const own = [...bundle, ...(config.afterFork ? [config.afterFork] : [])].map((path) => `read:${path}`);
  const noted = inputsIn(unframe<Note>(inventory.notes), inputs).filter((input) => input !== "spawn:");
  return [...new Set([...own, ...noted])].filter(
    (input) => !input.startsWith("load:") || !inputs.isSelfContained(input),
  );
}

/** One digest for all that every verdict depends on. It holds no path of this machine. */
export function commonDigest(
  config: Config,
  ruby: string,
  inventory: Inventory,
  boot: Input[],
  inputs: Inputs,
): string {
  const { includes, requires, env, integration, integrationArguments, rails, select, confirm, timeout, memory } =
    config;
  const settings = {
    includes,
    requires,
    env,
    integration,
    integrationArguments,
    rails,
    select,
    confirm,
    timeout,
    memory,
  };
  const state = boot.map((input) => [input.includes(":/") ? "" : input, inputs.digestOf(input)]);
  return digest(JSON.stringify([buildDigest(), ruby, inventory.seed, settings, state, gemsIn(inventory.files)]));
}

/** Without a lockfile, this is how a new version of a gem shows. */
function gemsIn(files: readonly string[]): string[] {
  const names = files.flatMap((file) => /.*\/gems\/([^/]+-(?:\d[^/]*|[0-9a-f]{12}))\//.exec(file)?.[1] ?? []);
  return [...new Set(names)].sort();
}
