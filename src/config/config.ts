import { resolve } from "node:path";
import type { IntegrationName } from "./frameworks.js";
import type { KeyName, Settings } from "./keys.js";
import type { KEYS } from "./table.js";

/** A key whose default is null can be null. */
type Value<Name extends KeyName> =
  NonNullable<Settings[Name]> | ((typeof KEYS)[Name] extends { default: null } ? null : never);

/**
 * The settings of a run: flags, the config file and what was detected, joined and validated. It has each key of the
 * config file in camel case, and those below.
 */
export type Config = { readonly [Name in Exclude<KeyName, "integration" | "noise">]: Value<Name> } & {
  /** The project's root: absolute, with links resolved. Every other path is relative to it. */
  readonly root: string;
  /** The file that `--config` named, if any. */
  readonly configFile?: string | undefined;
  /** Absolute, or null for a project without a bundle. */
  readonly gemfile: string | null;
  /** The first framework. Null if none was named or detected, which only a dry run allows. */
  readonly integration: IntegrationName | null;
  /** The other frameworks. If one is `optional`, it was only detected, and the run goes on if its tests do not run. */
  readonly further: readonly FurtherFramework[];
  /** `suitesOf` sets this and `optional` in the config of one suite. It is the name of its Rake task. @ignore */
  readonly task?: string | undefined;
  /** @ignore */
  readonly optional?: boolean | undefined;
  /** For each kind of noise, whether its mutations are ignored. */
  readonly noise: Required<Value<"noise">>;
};

export interface FurtherFramework {
  readonly integration: IntegrationName;
  readonly includes: readonly string[];
  readonly optional: boolean;
}

/** The files that a run writes at the user's request. They are no input of the project's. */
export function outputFiles({ root, reports, log }: Config): string[] {
  const named = reports.flatMap((report) => /^\w+:(.+)/s.exec(report)?.[1] ?? []);
  return [...named, ...(log === null ? [] : [log])].map((path) => resolve(root, path));
}
