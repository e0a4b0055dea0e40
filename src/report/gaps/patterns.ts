import type { Observation } from "../../engine/status.js";

const TEXTS: Partial<Record<string, string>> = {
  "regexp/nothing": "a text that this pattern must match",
  "regexp/everything": "a text that this pattern must not match",
  "regexp/drop-anchor": "a text that would match only without the anchor, as it has more at that end",
  "regexp/line-anchor": "a text of several lines, of which only one matches",
  "regexp/drop-alternative": "a text that only the dropped alternative matches",
  "regexp/quantifier": "a text with a number of repetitions that only one of the two patterns allows",
  "regexp/drop-optional": "a text that has the optional part",
  "regexp/drop-member": "a text with the character that is dropped from the set",
  "regexp/any-character": "a text with a character that the set excludes",
  "regexp/drop-flag": "a text that matches only with the flag",
};

/** The text that tells a pattern from its mutation. */
export function textFor(operator: string): string {
  return TEXTS[operator] ?? "a text that this pattern and its changed form treat differently";
}

/** Whether a test only saw the changed regexp itself, as a result or in a variable. That says nothing of what it matches. */
export function sawOnlyPattern(operator: string, seen: Observation | undefined): boolean {
  return operator.startsWith("regexp/") && seen?.is === "unchecked" && seen.original.startsWith("/");
}
