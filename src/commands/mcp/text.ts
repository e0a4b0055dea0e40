import type { Report } from "../../report/document.js";
import { compactPage, type CompactData } from "../../report/formats/compact.js";
import { shareHandles } from "../../report/handle.js";
import { count } from "../../report/words.js";
import type { Again } from "../again/again.js";
import { verdictsOf } from "../session/text.js";

/** A page of the compact report, which ends with the tools to go on with. */
export function gapsPage(report: Report, page = 1): string {
  return compactPage(report, { page, nextSteps }).text;
}

function nextSteps({ gaps, nextPage }: CompactData): string[] {
  if (gaps.length === 0) return [];
  return [
    "Next: write a test for a gap, and call judge_again with its ID, such as gap:c237b. explain shows what its tests saw.",
    nextPage ? `list_gaps has page ${nextPage}.` : "This is the last page.",
  ];
}

/** The verdicts, and the gaps that are left of those mutations. The gaps get handles that are unique in the last run. */
export function againText({ report, lastRun }: Again): string {
  if (lastRun) shareHandles(lastRun, report);
  const open = lastRun && count(lastRun.gaps.filter(({ known }) => !known).length, "new gap");
  const nextSteps = (): string[] => (open ? [`The whole last run now has ${open}. list_gaps shows them.`] : []);
  return `${verdictsOf(report)}\n${compactPage(report, { nextSteps }).text}`;
}
