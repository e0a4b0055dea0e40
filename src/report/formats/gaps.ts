import type { Report } from "../document.js";
import { outcomeOf, remarks } from "../evidence.js";
import { newGapsOf } from "../gaps/lookup.js";
import { gapCounts, gapLines } from "../gaps/text.js";
import type { Palette } from "../palette.js";
import { unmutatedByReason, unmutatedCount } from "../unmutated.js";
import { inert, visible, visibleLines } from "../visible.js";
import { count, percent } from "../words.js";

const ROOM = { columns: 120, diffLines: 6 };

/** Every new gap, the most harmful first, and then the lines that got no mutation. */
export function* render(report: Report, paint: Palette): Iterable<string> {
  const section = (lines: readonly string[]): string => (lines.length > 0 ? inert(`${lines.join("\n")}\n\n`) : "");
  const gaps = newGapsOf(report);
  for (const gap of gaps) yield section(gapLines(report, gap, ROOM, paint));

  const unmutated = unmutatedCount(report);
  const reasons = unmutatedByReason(report).flatMap(({ title, places }) => [
    `  ${visible(title)}`,
    ...places.map((place) => paint.dim(`    ${visible(place)}`)),
  ]);
  if (unmutated) yield section([paint.bold(`${unmutated}:`), ...reasons]);
  yield section(remarks(report).flatMap(visibleLines).map(paint.yellow));

  const known = report.gaps.length - gaps.length;
  const counts = `${gapCounts(gaps)}${known > 0 ? `, and ${count(known, "more gap")} in the baseline` : ""}`;
  yield inert(`Score ${percent(report.summary.score)}: ${counts}. ${visible(outcomeOf(report))}\n`);
}
