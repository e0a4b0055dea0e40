/** Control characters, raw bytes, characters that XML forbids, and Unicode's line separators and direction marks. */
const UNSEEN = /[^\P{Cc}\t]|[\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** What a CI runner would take for a command to it: `::error::…` and `##[error]…`. */
const COMMAND = /(?<=^\s*):(?=:[a-z][\w-]*(?:\s.*)?::)|#(?=#(?:vso)?\[)/gm;

function escape(character: string): string {
  const code = character.charCodeAt(0);
  // U+DC80 to U+DCFF stand for bytes that are invalid in a file's encoding.
  const byte = code >= 0xdc80 && code <= 0xdcff ? code - 0xdc00 : code;
  return byte <= 0xff ? `\\x${byte.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
}

/** Makes one line of a user's text safe to print. Each character in `UNSEEN` becomes an escape such as `\x1b`. */
export function visible(text: string): string {
  return text.replace(UNSEEN, escape);
}

/** The same for text of several lines. */
export function visibleLines(text: string): string[] {
  return text.trimEnd().split(/\r?\n/).map(visible);
}

/** Escapes anything in the lines that a CI runner would take for a command. Call it last, just before printing. */
export function inert(lines: string): string {
  return lines.includes("::") || lines.includes("##") ? lines.replace(COMMAND, escape) : lines;
}

/** Lone surrogates, which no encoding can hold, become U+FFFD. */
export function wellFormed(text: string): string {
  return text.replace(/\p{Cs}/gu, "\ufffd");
}
