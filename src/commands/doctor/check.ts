/** One thing that a run needs. A `warning` only makes a run slower or less telling. */
export type Check = { readonly topic: string; readonly found: string } & (
  { readonly is: "ok" } | { readonly is: "warning" | "problem"; readonly remedy: string }
);

const MOST_LISTED = 10;

/** A heading, and the first few of its items under it. */
export function listing(heading: string, items: readonly string[]): string {
  const more = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
  return [`${heading}:`, ...[...items.slice(0, MOST_LISTED), ...more].map((item) => `- ${item}`)].join("\n");
}

export function tests(number: number): string {
  return number === 1 ? "1 test" : `${number} tests`;
}
