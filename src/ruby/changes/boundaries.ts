/** Decides what may be inserted where two pieces of code meet, from the bytes on either side. */

const WORD = String.raw`[\w\x80-\xff]`;

/**
 * Pairs that Ruby would read as one token without a space between them: `if` and `true` or `!a`, `a:` and `:b`, `=` and
 * `~a`, `foo?` and `==`.
 */
const RUN_TOGETHER = new RegExp(
  `^(?:${WORD}\0(?:${WORD}|[@$"'\`]|%[a-zA-Z]\\W|<<[-~]?["'A-Z]|->|!(?!=)|\\?)|[=!]\0[~=>]|:\0:|<\0<|\\*\0\\*|&\0&|\\.\0\\.|\\?\0\\S|[?!]\0${WORD}(?<=\\?\0.))`,
);

/** A statement continues on the next line after an opening bracket, a comma, an operator or a keyword like `and`. */
const CONTINUES =
  /(?:(?<![$?\\]|:\W?)[([{,;=]|[^$]&&|[^$]\|\||=>| [-+*/%?:<>&|^]| <<| [=!<>]=|(?:^|[\s;])(?:then|else|do|begin|and|or))[ \t]*$/;
const LINE_START = /(?:^|(?<!\\\r?)\n)[ \t]*$/;
const LINE_END = /^[ \t]*(?:\r?\n|#|$)/;
const CLOSER = /^[ \t]*(?:[)\]};]|(?:end|then|else|elsif|when|ensure)(?![\w?!:]))/;
/**
 * A line that starts with `.` continues the call above it. Comments may come between them, but an empty line may not.
 */
const LEADING_DOT =
  /^[ \t]*(?:(?:#[^\n]*|\r)?\n(?:[ \t]*#[^\n]*\n)*[ \t]*)?(?:&?\.(?!\.)|&&|\|\||(?:and|or)\b(?![?!:]))/;

/** Only Ruby 4 lets a line start with `&&`, `||`, `and` or `or`, so we never move one to the start of a line. */
const LOGICAL = /^[ \t]*(?:&&|\|\||(?:and|or)\b)/;

/** After a name such as `empty?`, no space is needed before an argument list, a chained call or a closing bracket. */
const AFTER_PREDICATE = /^[\w$\x80-\xff]\?\0(?:[()[\]},;.]|&\.|::)/;

export function runTogether(before: string, after: string): boolean {
  if (AFTER_PREDICATE.test(`${before.slice(-2)}\0${after.slice(0, 2)}`)) return false;
  return RUN_TOGETHER.test(`${before.slice(-1)}\0${after.slice(0, 6)}`);
}

export function startsLine(before: string): boolean {
  return LINE_START.test(before);
}

export function endsLine(after: string): boolean {
  return LINE_END.test(after);
}

export function hasLeadingDot(after: string): boolean {
  return LEADING_DOT.test(after);
}

/** Whether a line may end between the two texts without changing what they mean. */
export function mayBreak(before: string, after: string): boolean {
  if (startsLine(before) || endsLine(after) || CLOSER.test(after) || CONTINUES.test(before)) return true;
  return hasLeadingDot(after) && !LOGICAL.test(after);
}
