import type { Key } from "./key.js";
import type * as kinds from "./kinds.js";
import { KEYS } from "./table.js";

export type KeyName = keyof typeof KEYS;

/** The keys of the config file, in camel case, as in `{ expressions: ["Book*"], minScore: 90 }`. Any may be absent. */
export type Settings = {
  readonly [Name in KeyName]?: (typeof KEYS)[Name]["kind"] extends kinds.Kind<infer T> ? Readonly<T> : never;
} & {
  /** A file to read in place of `.changeling.yml`. A file cannot set this. */
  readonly configFile?: string | undefined;
};

export const ALL_KEYS = Object.entries(KEYS) as [KeyName, Key][];

export type ReportedKey = { [Name in KeyName]: (typeof KEYS)[Name] extends { reported: true } ? Name : never }[KeyName];

export const REPORTED_KEYS = ALL_KEYS.flatMap(([name, { reported }]) => (reported ? [name as ReportedKey] : []));

/** The machines of one run may guard their files in different ways, but a cached verdict depends on the guard. */
const SCOPES = {
  run: ["selection", "mutations", "verdicts"],
  mutations: ["mutations"],
  verdicts: ["verdicts", "guard"],
} as const;

/** The keys that must be equal for two machines to share a run, or for cached mutations or verdicts to hold. */
export function keysWith(scope: keyof typeof SCOPES): KeyName[] {
  return ALL_KEYS.flatMap(([name, { affects }]) => (SCOPES[scope].some((it) => affects?.includes(it)) ? [name] : []));
}

/** What holds when a key is not set, for its help and the docs. Undefined if that is "off" or "none". */
export function defaultInWords(key: Key): string | undefined {
  const value = key.default;
  return (
    key.otherwise ?? (typeof value === "string" || typeof value === "number" || value === true ? `${value}` : undefined)
  );
}

/** The key `ignoreSubjects` is written `ignore_subjects` in a config file. */
export function nameInFile(name: KeyName): string {
  return name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

/** A key's flags without their dashes, long ones first: `["include", "I"]`. */
export function flagNames({ flag = "" }: Key): string[] {
  const names = [...flag.matchAll(/(?:^| )--?([\w-]+)/g)].map(([, name]) => name!);
  return [...names.filter((name) => name.length > 1), ...names.filter((name) => name.length === 1)];
}
