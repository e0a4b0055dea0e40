import { hunkHeader, type Diff } from "./diff.js";
import type { Palette } from "./palette.js";
import { visible } from "./visible.js";

export function paintedDiff(diff: Diff, paint: Palette): string[] {
  const styles = { "-": paint.red, "+": paint.green, " ": String };
  return [paint.cyan(hunkHeader(diff)), ...diff.lines.map(({ sign, text }) => styles[sign](sign + visible(text)))];
}
