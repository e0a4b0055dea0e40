import { wellFormed } from "../visible.js";

/** JSON that every parser takes and that is safe to print: no lone surrogate, and no raw control character. */
export function stringify(value: unknown): string {
  let json = JSON.stringify(value);
  if (json.includes("\\ud")) json = JSON.stringify(value, (_, it) => (typeof it === "string" ? wellFormed(it) : it));
  return json.replace(/[\x7f-\x9f\u2028\u2029]|#(?=#\[)/g, unicodeEscape);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Streams a JSON array, with each item on its own line. */
export function* listOf(items: Iterable<unknown>): Iterable<string> {
  let separator = "";
  yield "[";
  for (const item of items) {
    yield `${separator}\n${stringify(item)}`;
    separator = ",";
  }
  yield "\n]";
}

export function* mapped<T, U>(items: Iterable<T>, change: (item: T) => U): Iterable<U> {
  for (const item of items) yield change(item);
}
