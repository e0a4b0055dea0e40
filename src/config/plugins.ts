import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as z from "zod";
import type { MutatorSet } from "../../mutators/mutator.js";
import { UsageError } from "../support/errors.js";
import { SHAPES } from "../ruby/nodes.js";
import { isFile } from "../subjects/files.js";
import { didYouMean, nearest } from "../subjects/nearest.js";
import type { Macro } from "../subjects/subject.js";
import type { Config } from "./config.js";
import { offerLibraryTo } from "./library-import.js";
import type { Plugin } from "./plugin.js";
import { guardMacro, guardMutators } from "./plugin-guard.js";

export type { Plugin };

export interface Plugins {
  readonly macros: readonly Macro[];
  readonly mutators: readonly MutatorSet[];
}

type Loader = () => Promise<{ default?: unknown }>;

/** The plugins that ship with Changeling, by the key of the config that switches each on. */
const BUILT_IN: readonly (readonly [key: "rails", load: Loader])[] = [
  ["rails", () => import("../../integrations/rails/plugin.js")],
];

const FUNCTION = z.custom((value) => typeof value === "function", "expected a function");
const PLUGIN = z.strictObject({
  macros: z.array(z.union([z.string(), FUNCTION], "expected a method's name or a function")).optional(),
  operators: z
    .record(
      z.string().regex(/^[\w-]+\/[\w-]+$/),
      z.string(),
      "expected names such as family/name, each with a sentence",
    )
    .optional(),
  mutators: z.record(z.string(), FUNCTION).optional(),
});

/**
 * Loads the project's plugins, and gives their `macros` and `mutators`. It throws if a plugin does not load, or is not
 * valid.
 */
export async function loadPlugins(config: Pick<Config, "root" | "plugins" | "rails">): Promise<Plugins> {
  const named = config.plugins.map((name): [string, string] => [locate(name, config.root), name]);
  for (const [path] of named) offerLibraryTo(path);
  const loaders = [
    ...BUILT_IN.filter(([key]) => config[key]),
    ...[...new Map(named)].map(([path, name]) => [name, () => import(pathToFileURL(path).href)] as const),
  ];
  const macros: Macro[] = [];
  const mutators: MutatorSet[] = [];
  for (const [name, load] of loaders) {
    const plugin = await loadPlugin(name, load);
    macros.push(...(plugin.macros ?? []).map((macro) => guardMacro(name, macro)));
    if (plugin.mutators)
      mutators.push(guardMutators(name, { operators: plugin.operators ?? {}, mutators: plugin.mutators }));
  }
  return { macros, mutators };
}

/** A file of the project, or else a package that it has installed. */
function locate(name: string, root: string): string {
  if (isFile(resolve(root, name))) return resolve(root, name);
  try {
    return createRequire(join(root, "package.json")).resolve(name);
  } catch {
    throw new UsageError(
      `Found no plugin ${name}. Name a JavaScript file, or a package that is installed, in ${root}.`,
    );
  }
}

async function loadPlugin(name: string, load: Loader): Promise<Plugin> {
  const { default: exported } = await load().catch((error: unknown) => {
    throw new UsageError(`The plugin ${name} did not load: ${String(error)}`);
  });
  const fault = faultOf(exported);
  if (!fault) return exported as Plugin;
  throw new UsageError(
    `The plugin ${name} is not valid: ${fault}\nIts default export holds macros, operators and mutators.`,
  );
}

function faultOf(exported: unknown): string | undefined {
  if (exported === undefined) return "it has no default export.";
  const { data, error } = PLUGIN.safeParse(exported);
  const [issue] = error?.issues ?? [];
  if (issue) return `${[issue.path.join("."), issue.message].filter(Boolean).join(": ")}.`;
  const stray = Object.keys(data?.mutators ?? {}).find((type) => !Object.hasOwn(SHAPES, type));
  return stray && `mutators.${stray}: there is no such node type.${didYouMean(nearest(stray, Object.keys(SHAPES)))}`;
}
