/** Lines of source as a terminal shows them, with marks that line up under them. */

const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;

/** Control characters could act as terminal commands and raw bytes would be lost, so both are shown as U+FFFD. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, "\ufffd");
}

/** Spaces as wide as the text. Tabs are kept, so that they reach the same tab stops as those in the text. */
export function blanksUnder(text: string): string {
  return printable(text).replace(/[^\t]/gu, (character) => {
    if (ZERO_WIDTH.test(character)) return "";
    return WIDE.test(character) ? "  " : " ";
  });
}

/** A `~` for each character from column `from` up to `to` of a line, and the indentation that aligns them. */
export function underline(line: readonly string[], from: number, to: number): { indent: string; marks: string } {
  const indent = blanksUnder(line.slice(0, from).join("")) + " ".repeat(Math.max(0, from - line.length));
  return { indent, marks: "~".repeat(blanksUnder(line.slice(from, to).join("")).length) };
}
