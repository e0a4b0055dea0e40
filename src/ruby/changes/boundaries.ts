/** What may be put where two pieces meet, judged from the bytes on either side. */

const WORD = String.raw`[\w\x80-\xff]`;

/** Neighbours that would be read as one token: `if` and `true` or `!a`, `a:` and `:b`, `=` and `~a`, `foo?` and `==`. */
const RUN_TOGETHER = new RegExp(
  `^(?:${WORD}\0(?:${WORD}|[@$"'\`]|%[a-zA-Z]\\W|<<[-~]?["'A-Z]|->|!(?!=)|\\?)|[=!]\0[~=>]|:\0:|<\0<|\\*\0\\*|&\0&|\\.\0\\.|\\?\0\\S|[?!]\0${WORD}(?<=\\?\0.))`,
);

/** After an opening bracket, a comma, an operator or a keyword that needs more, the code goes on in the next line. */
const CONTINUES =
  /(?:(?<![$?\\]|:\W?)[([{,;=]|[^$]&&|[^$]\|\||=>| [-+*/%?:<>&|^]| <<| [=!<>]=|(?:^|[\s;])(?:then|else|do|begin|and|or))[ \t]*$/;
const LINE_START = /(?:^|(?<!\\\r?)\n)[ \t]*$/;
const LINE_END = /^[ \t]*(?:\r?\n|#|$)/;
const CLOSER = /^[ \t]*(?:[)\]};]|(?:end|then|else|elsif|when|ensure)(?![\w?!:]))/;
/** A line that starts with `.` goes on with the call above it, past comments but not past an empty line. */
const LEADING_DOT =
  /^[ \t]*(?:(?:#[^\n]*|\r)?\n(?:[ \t]*#[^\n]*\n)*[ \t]*)?(?:&?\.(?!\.)|&&|\|\||(?:and|or)\b(?![?!:]))/;

/** Only Ruby 4 lets a line start with one, so none is moved there. */
const LOGICAL = /^[ \t]*(?:&&|\|\||(?:and|or)\b)/;

/** A `?` that ends a name takes its arguments, a call or a closing bracket with no space. */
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
