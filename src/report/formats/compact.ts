import { UsageError } from "../../support/errors.js";
import { briefGapOf, type BriefGap } from "../brief-gap.js";
import type { Gate, Report } from "../document.js";
import { outcomeOf, remarks } from "../evidence.js";
import { newGapsOf } from "../gaps/lookup.js";
import { problemsOf } from "../problems.js";
import { inert, visible } from "../visible.js";
import { clipBytes, count, percent } from "../words.js";

/** Each text of the user's is cut to a number of bytes, so that a page always has room for one gap. */
const PAGE_BYTES = 4000;
const MOST_WARNINGS = 3;
const LONGEST = { outcome: 360, warning: 200, name: 120, place: 200, advice: 320, code: 130, handle: 480 };

/**
 * What `changeling gaps --json` prints: the score, the outcome and the new gaps of a run. With `--compact` or `--page`,
 * it has the gaps of one page.
 */
export interface CompactData {
  /** The version of this format. */
  readonly version: 1;
  /** The percentage of the scored mutations that were killed. Null if none was scored. */
  readonly score: number | null;
  /** How the gate came out. */
  readonly outcome: Gate["outcome"];
  /** The outcome and its reasons, in sentences. */
  readonly message: string;
  /** How many mutations were killed, counting timeouts and crashes. */
  readonly killed: number;
  /** How many are alive or uncovered. */
  readonly alive: number;
  /** How many new gaps all pages have together. */
  readonly newGaps: number;
  /** How many more gaps the baseline lists. */
  readonly knownGaps: number;
  /**
   * Tests that fail with no mutation, unjudged mutations and notices. When there are pages, the first has up to three,
   * and the others have none.
   */
  readonly warnings: readonly string[];
  /** The number of this page, from 1. */
  readonly page: number;
  /** How many pages there are. */
  readonly pages: number;
  /** The number of the next page, or null on the last. */
  readonly nextPage: number | null;
  /** The gaps, the most harmful first. */
  readonly gaps: readonly BriefGap[];
}

export interface CompactOptions {
  readonly page?: number | undefined;
  /** The most bytes that the text of a page may have. A page has at least one gap, which always fits the default. */
  readonly bytes?: number | undefined;
  /** Gives the lines that end the text. By default they name the commands to go on with. */
  readonly nextSteps?: ((data: CompactData) => string[]) | undefined;
}

export function render(report: Report): Iterable<string> {
  return [compactPage(report).text];
}

/** One page of the compact report, as text and as data. It throws a `UsageError` if there is no such page. */
export function compactPage(report: Report, options: CompactOptions = {}): { text: string; data: CompactData } {
  const { page = 1, bytes = PAGE_BYTES, nextSteps = nextCommands } = options;
  const whole = compactData(report);
  const pageOf = (gaps: readonly BriefGap[], page: number, pages: number): CompactData => ({
    ...whole,
    warnings: page === 1 ? fewOf(whole.warnings) : [],
    ...{ page, pages, nextPage: page < pages ? page + 1 : null, gaps },
  });
  const textOf = (data: CompactData): string =>
    inert(`${[headOf(data), ...data.gaps.map(linesOf), nextSteps(data)].map(paragraph).join("").trimEnd()}\n`);

  const pages: BriefGap[][] = [[]];
  for (const gap of whole.gaps) {
    const last = pages.at(-1)!;
    // The number of pages is not known yet, so we measure with one that is surely no shorter.
    const longer = textOf(pageOf([...last, gap], pages.length, whole.gaps.length + 1));
    if (last.length === 0 || Buffer.byteLength(longer) <= bytes) last.push(gap);
    else pages.push([gap]);
  }
  const gaps = pages[page - 1];
  if (!gaps)
    throw new UsageError(`There is no page ${page}. The gaps of this run take ${count(pages.length, "page")}.`);
  const data = pageOf(gaps, page, pages.length);
  return { text: textOf(data), data };
}

/** All new gaps and all warnings, as one page of any size. */
export function compactData(report: Report): CompactData {
  const { score, killed, alive } = report.summary;
  const gaps = newGapsOf(report).map((gap) => briefGapOf(report, gap));
  const problems = problemsOf(report).map(({ file, line, message }) => `${file}:${line} ${message}`);
  return {
    ...{ version: 1, score, outcome: report.gate.outcome, message: outcomeOf(report), killed, alive },
    ...{ newGaps: gaps.length, knownGaps: report.gaps.length - gaps.length },
    warnings: [...problems, ...remarks(report)],
    ...{ page: 1, pages: 1, nextPage: null, gaps },
  };
}

/** The commands to go on with. `file` is the JSON report that the page is from, unless that is the last run. */
export function nextCommands({ gaps, nextPage }: CompactData, file?: string): string[] {
  if (gaps.length === 0) return [];
  const from = file === undefined ? "" : ` ${cut(/^[\w./-]+$/.test(file) ? file : "FILE", LONGEST.place)}`;
  return [
    "Next: write a test for a gap, and judge it again. GAP is a name above that starts with `gap:`.",
    "  changeling GAP --report compact    judges its findings again",
    "  changeling explain GAP             shows what its tests saw",
    nextPage
      ? `Page ${nextPage} follows: changeling gaps${from} --compact --page ${nextPage}`
      : "This is the last page.",
  ];
}

function fewOf(warnings: readonly string[]): string[] {
  const more = warnings.length - MOST_WARNINGS;
  return [
    ...warnings.slice(0, MOST_WARNINGS).map((warning) => clipBytes(warning, LONGEST.warning)),
    ...(more > 0 ? [`${count(more, "more warning is", "more warnings are")} left out. The text report has all.`] : []),
  ];
}

function headOf({ score, killed, alive, message, newGaps, knownGaps, page, pages, warnings }: CompactData): string[] {
  const counts = `${count(newGaps, "new gap")}${knownGaps > 0 ? `, and ${knownGaps} in the baseline` : ""}.`;
  return [
    `Score ${percent(score)} (${killed} killed, ${alive} alive). ${cut(message, LONGEST.outcome)}`,
    newGaps > 0 ? `${counts} Page ${page} of ${pages}, the most harmful first.` : counts,
    ...warnings.map((warning) => `Warning: ${cut(warning, LONGEST.warning)}`),
  ];
}

function linesOf(gap: BriefGap): string[] {
  const { file, line, expression, handle, kind, findings, advice, removed, added, test } = gap;
  const facts = `${kind === "equivalent" ? "PROBABLY EQUIVALENT, write no test" : kind}, ${count(findings, "finding")}`;
  return [
    `${cut(file, LONGEST.place)}:${line} ${cut(expression, LONGEST.name)} (${facts}) ${cut(handle, LONGEST.handle)}`,
    `  ${cut(advice, LONGEST.advice)}`,
    ...removed.map((text) => `  - ${cut(text, LONGEST.code)}`),
    ...added.map((text) => `  + ${cut(text, LONGEST.code)}`),
    ...(test ? [`  ${test.reaches ? "Reached by" : "Nearest test:"} ${cut(test.location, LONGEST.place)}`] : []),
  ];
}

function cut(text: string, bytes: number): string {
  return clipBytes(inert(visible(text)), bytes);
}

function paragraph(lines: readonly string[]): string {
  return `${lines.join("\n")}\n\n`;
}
