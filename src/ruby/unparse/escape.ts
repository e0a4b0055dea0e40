import { inspectString } from "../inspect.js";

const PAIRS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };

/** The closing delimiter for an opening such as `"`, `:'` or `%w[`. */
export function closerOf(quote: string): string {
  const opener = quote.slice(-1);
  return PAIRS[opener] ?? opener;
}

export function isHeredoc(quote: string): boolean {
  return quote.startsWith("<<");
}

export function isRegexp(quote: string): boolean {
  return /^(\/|%r)/.test(quote);
}

/** Whether a literal with this opening supports `#{}` and escapes such as `\n`. */
export function interpolates(quote: string): boolean {
  return !/^(:?'|%[qswi]|<<[-~]?')/.test(quote);
}

function isDelimiter(character: string, quote: string): boolean {
  return !isHeredoc(quote) && (character === quote.slice(-1) || character === closerOf(quote));
}

/**
 * A regexp's text is already source code, so we escape only a bare delimiter and a `#` that would start interpolation.
 */
function regexpText(source: string, quote: string): string {
  const paired = closerOf(quote) !== quote.slice(-1);
  return source.replace(/\\[^]|#(?=\{|[$@]+[a-z_])|[^\w\s]/gi, (found, offset: number) => {
    if (found === "#") return /^(\{|[$@]+[a-z_])/i.test(source.slice(offset + 1)) || quote.endsWith("#") ? "\\#" : "#";
    return !paired && isDelimiter(found, quote) ? `\\${found}` : found;
  });
}

/** The text as it is written inside a literal that opens with `quote`. */
export function escapeText(text: string, quote: string): string {
  if (isRegexp(quote)) return regexpText(text, quote);
  if (!interpolates(quote)) {
    if (isHeredoc(quote)) return text;
    return text.replace(/[^\w\s]/g, (found) => (found === "\\" || isDelimiter(found, quote) ? `\\${found}` : found));
  }
  // We write `\x01` in place of `\u0001`, because `\u` would force the string's encoding to UTF-8.
  const escaped = inspectString(text)
    .slice(1, -1)
    .replace(/\\(?:u00([01].)|.)/g, (found, low?: string) => (low ? `\\x${low}` : found));
  if (quote.endsWith('"') && !isHeredoc(quote)) return escaped;
  return escaped.replace(/\\.|\W/g, (found) => {
    if (found === '\\"') return '"';
    if (found === " ") return /^%[WI]/.test(quote) ? "\\s" : found;
    return isDelimiter(found, quote) ? `\\${found}` : found;
  });
}

/** Whether every character of the text can be written without an escape sequence. */
export function isPlain(text: string): boolean {
  return !/[\p{Cc}\p{Cs}\p{Cn}\u2028\u2029]/u.test(text);
}
