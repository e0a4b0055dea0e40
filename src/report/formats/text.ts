import type { Report } from "../document.js";
import { sampleSentence } from "../estimate.js";
import { outcomeOf, remarks } from "../evidence.js";
import { newGapsOf } from "../gaps/lookup.js";
import { handleOf } from "../handle.js";
import type { Palette } from "../palette.js";
import { worstFirst } from "../rank.js";
import { inert, visible, visibleLines } from "../visible.js";
import { findings, listing } from "./text-subject.js";
import { header, scoreTable, summary } from "./text-summary.js";

export function* render(report: Report, paint: Palette): Iterable<string> {
  const { subjects, settings } = report;
  const section = (lines: readonly string[]): string => (lines.length > 0 ? inert(`${lines.join("\n")}\n\n`) : "");
  yield section(header(report, paint));
  if (settings.dryRun) {
    for (const subject of subjects) yield section(listing(report, subject, paint));
  } else {
    const ranked = worstFirst(subjects);
    let afterOneLine = false;
    for (const subject of ranked) {
      const lines = findings(report, subject, paint);
      if (lines.length === 0) continue;
      // Subjects whose report is a single line have no blank line between them.
      if (afterOneLine && lines.length > 1) yield "\n";
      afterOneLine = lines.length === 1;
      yield afterOneLine ? inert(`${lines[0]}\n`) : section(lines);
    }
    if (afterOneLine) yield "\n";
    // A sample leaves out whole subjects, which would fill the table with empty rows.
    const scored = ranked.filter(({ score, neutralFailure }) => score !== null || neutralFailure);
    yield section(scoreTable(sampleSentence(report) ? scored : ranked, paint));
  }
  yield section(remarks(report).flatMap(visibleLines).map(paint.yellow));
  yield section(summary(report, paint));
  yield inert(`${closing(report, paint).join("\n")}\n`);
}

function closing(report: Report, paint: Palette): string[] {
  const outcome = paint[report.gate.outcome === "passed" ? "green" : "red"](visible(outcomeOf(report)));
  const example = newGapsOf(report)[0]?.clearest.mutation;
  if (!example) return [outcome];
  const next = `\`changeling browse\` shows the findings in place, and \`changeling explain ${visible(handleOf(report, example))}\` why one lives.`;
  return [outcome, paint.dim(next)];
}
