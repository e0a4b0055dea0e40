/** Values as Ruby's `inspect` shows them. */

const ESCAPES: Record<string, string> = {
  "\x07": "\\a",
  "\b": "\\b",
  "\t": "\\t",
  "\n": "\\n",
  "\v": "\\v",
  "\f": "\\f",
  "\r": "\\r",
  "\x1b": "\\e",
  "\x7f": "\\x7F",
  '"': '\\"',
  "\\": "\\\\",
  "#": "\\#",
};

const NEEDS_ESCAPE = /["\\\p{Cc}\p{Cs}\p{Cn}\u2028\u2029]|#(?=[{$@])/gu;
const WORD = String.raw`(?![\d])(?:\w|[^\0-\x7f\p{Cc}\p{Cs}\p{Cn}\u2028\u2029])+`;
const OPERATOR = String.raw`\[\]=?|[-+]@?|\*\*?|[/%&|^~\x60]|![=~]?|===?|=~|<=>|<[<=]?|>[>=]?`;
const SPECIAL_GLOBAL = String.raw`\$(?:[~*$?!@/\\;,.=:<>"&\x60'+0]|[1-9]\d*|-\w)`;
const BARE_SYMBOL = new RegExp(`^(?:${WORD}[?!=]?|(?:@@?|\\$)${WORD}|${OPERATOR}|${SPECIAL_GLOBAL})$`, "u");

function escape(character: string): string {
  const code = character.codePointAt(0)!;
  const hex = code.toString(16).toUpperCase();
  if (code >= 0xdc80 && code <= 0xdcff) return `\\x${hex.slice(2)}`;
  return ESCAPES[character] ?? (code > 0xffff ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`);
}

export function inspectString(text: string): string {
  return `"${text.replace(NEEDS_ESCAPE, escape)}"`;
}

export function inspectSymbol(name: string): string {
  return `:${BARE_SYMBOL.test(name) ? name : inspectString(name)}`;
}

export function inspectFloat(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (Object.is(value, -0)) return "-0.0";
  const [digits, exponent] = value.toExponential().split("e") as [string, string];
  const pointed = (number: string): string => (number.includes(".") ? number : `${number}.0`);
  if (Number(exponent) >= -4 && (Number(exponent) < 15 || !Number.isInteger(value))) return pointed(String(value));
  return `${pointed(digits)}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

/** `1.5r` → `(3/2)` */
export function inspectRational(literal: string): string {
  const [whole = "", fraction = ""] = literal.slice(0, -1).split(".");
  const [numerator, denominator] = [BigInt(whole + fraction), 10n ** BigInt(fraction.length)];
  let [divisor, rest] = [denominator, numerator < 0n ? -numerator : numerator];
  while (rest > 0n) [divisor, rest] = [rest, divisor % rest];
  return `(${numerator / divisor}/${denominator / divisor})`;
}

/** `-2i` → `(0-2i)` */
export function inspectComplex(literal: string): string {
  const sign = literal.startsWith("-") ? "-" : "+";
  const size = literal.replace(/^-|i$/g, "");
  if (size.endsWith("r")) return `(0${sign}${inspectRational(size)}*i)`;
  return `(0${sign}${/[.e]/i.test(size) ? inspectFloat(Number(size)) : size}i)`;
}
