import type { Call, Variables } from "../../run/explain/calls.js";
import { unpack, type Difference, type Key, type Packed, type Value } from "../../run/explain/values.js";
import { clip } from "../words.js";

const WIDTH = 100;
const BRACKETS = { array: ["[", "]"], hash: ["{", "}"] } as const;

/** Much as `inspect` would, in about `width` characters. What is nested gives way first. */
export function shown(value: Value, width = WIDTH): string {
  for (let depth = 4; ; depth--) {
    const text = atDepth(value, depth, width);
    if (text.length <= width || depth === 1) return clip(text, width + 20);
  }
}

export function shownPacked(packed: Packed, width?: number): string {
  return shown(unpack(packed), width);
}

function atDepth([form, label, , size = 0, parts = []]: Value, depth: number, width: number): string {
  if (form === "plain") return clip(label, width);
  if (form === "module") return label;
  const own = form === "array" || form === "hash";
  if (!own && (depth === 0 || size === 0)) return `#<${label}>`;
  const items: string[] = [];
  for (const [key, part] of depth === 0 ? [] : parts) {
    if (items.join(", ").length > width) break;
    const name =
      typeof key === "object" ? `${atDepth(key, depth - 1, width)} => ` : typeof key === "string" ? `${key}=` : "";
    items.push(name.replace(/^:(\w+[?!]?) => $/, "$1: ") + atDepth(part, depth - 1, width));
  }
  if (items.length < size) items.push(items.length > 0 && own ? `… ${size - items.length} more` : "…");
  if (!own) return `#<${label} ${items.join(", ")}>`;
  const [open, close] = BRACKETS[form];
  return `${/^(Array|Hash)$/.test(label) ? "" : label}${open}${items.join(", ")}${close}`;
}

/** `self.@pages[0]`, with `self.` left out as Ruby does. */
export function shownPath(start: string, path: readonly Key[]): string {
  const step = (key: Key): string =>
    typeof key === "string" ? `.${key}` : `[${typeof key === "number" ? key : shown(key, 30)}]`;
  return (start + path.map(step).join("")).replace(/^self\.(?=@)|^\./, "");
}

/** The two sides, cut so that the difference shows. */
export function sidesOf({ before, after, onlyFrozen }: Difference): [before: string, after: string] {
  const text = (value: Value | null, width: number): string =>
    value ? shown(value, width) + (onlyFrozen ? (value[2] ? " (frozen)" : " (not frozen)") : "") : "unset";
  const short: [string, string] = [text(before, WIDTH), text(after, WIDTH)];
  if (short[0] !== short[1]) return short;
  const [left, right] = [text(before, 100_000), text(after, 100_000)];
  let shared = 0;
  while (shared < left.length && left[shared] === right[shared]) shared++;
  const from = (whole: string): string => `…${clip(whole.slice(Math.max(0, shared - 30)), WIDTH)}`;
  return [from(left), from(right)];
}

/** `a = 1, @b = 2` */
export function shownVariables(variables: Variables): string {
  const width = Math.max(30, WIDTH / variables.length);
  return variables.map(([name, value]) => `${name} = ${shownPacked(value, width)}`).join(", ");
}

/** The parameters of a call, and those fields of its receiver that are named. With none named, the whole receiver. */
export function inputsOf({ before }: Call, fields: ReadonlySet<string> | null): string {
  const self = unpack(before[0]![1]);
  const own = (self[4] ?? []).filter(([key]) => fields?.has(key as string));
  const receiver =
    fields || self[0] === "module"
      ? own.map(([key, value]) => `${key as string} = ${shown(value, 60)}`)
      : [`self = ${shown(self)}`];
  return [shownVariables(before.slice(1)), ...receiver].filter(Boolean).join(", ") || "no input";
}

/** `returned 5`, `raised #<KeyError …>` */
export function endingOf({ result, raised }: Call): string {
  if (raised) return `raised ${shownPacked(raised)}`;
  return result ? `returned ${shownPacked(result)}` : "was left by a jump";
}
