import { didYouMean, nearest } from "../subjects/nearest.js";
import type { KeyName, Settings } from "./keys.js";
import { KEYS } from "./table.js";
import type { Kind } from "./kinds.js";

/** A value as someone gave it, in a flag or a file. */
export interface Given {
  readonly name: KeyName;
  readonly value: unknown;
  /** What they called it: `--jobs`, `mutation.timeout`. */
  readonly label: string;
  /** Returns the place in the file, such as `.changeling.yml:3:7: `, of the part of the value at `path`. */
  readonly place?: (path: readonly PropertyKey[]) => string;
}

/** The valid values as settings, and a line for each fault in the others. */
export function validate(givens: readonly Given[]): { settings: Settings; faults: string[] } {
  const settings: Record<string, unknown> = {};
  const faults: string[] = [];
  for (const { name, value, label, place } of givens) {
    if (value === undefined || value === null) continue;
    const kind: Kind = KEYS[name].kind;
    const result = kind.schema.safeParse(value);
    if (result.success) settings[name] = result.data;
    for (const issue of result.error?.issues ?? []) {
      const stray = issue.code === "unrecognized_keys" ? issue.keys[0] : undefined;
      const path = stray === undefined ? issue.path : [stray];
      faults.push(`${place?.(path) ?? ""}${label} ${complaint(kind, stray ?? partOf(value, path))}`);
    }
  }
  return { settings, faults };
}

function partOf(value: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce((whole, step) => (whole as Record<PropertyKey, unknown>)[step], value);
}

function complaint({ expects, choices = [] }: Kind, found: unknown): string {
  const hint = typeof found === "string" && !choices.includes(found) ? didYouMean(nearest(found, choices)) : "";
  return `must be ${expects}, not ${shown(found)}.${hint}`;
}

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value === null) return "nothing";
  if (typeof value !== "object") return String(value);
  return Array.isArray(value) ? "a list" : "a map";
}
