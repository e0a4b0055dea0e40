import { posix } from "node:path";
import type { TestIndex } from "../engine/status.js";
import { changedSides, diffOf, sharedStart } from "./diff.js";
import type { GapKind, Placed, Report } from "./document.js";
import { testsOf } from "./evidence.js";
import type { PlacedGap } from "./gaps/lookup.js";
import { gapHandleOf } from "./gaps/text.js";
import { pointOf } from "./location.js";
import { clip } from "./words.js";

const MOST_LINES = 3;
const LONGEST_LINE = 120;
/** When a long line changes, this many unchanged characters are shown ahead of the change. */
const MARGIN = 30;

/** What it takes to write the test that closes a gap. It stands alone, with no index into a report. */
export interface BriefGap {
  /** The gap's whole ID. */
  readonly id: string;
  /** The shortest name that commands take for it, quoted for a shell if need be: `gap:c237b`. */
  readonly handle: string;
  /** What the tests let through, as in the report's `gaps[].kind`. */
  readonly kind: GapKind;
  /** The name of its subject, such as `Book#thick?`. */
  readonly expression: string;
  /** The path of its file, from the project's root. */
  readonly file: string;
  /** The line on which its clearest mutation starts. */
  readonly line: number;
  /** The column there. It counts from 1, in UTF-16 code units. */
  readonly column: number;
  /** What to test, in a sentence. */
  readonly advice: string;
  /** How many findings it has. */
  readonly findings: number;
  /** Up to three lines that its clearest mutation removes. `…` marks what is left out. */
  readonly removed: readonly string[];
  /** Up to three lines that the mutation adds. */
  readonly added: readonly string[];
  /** A test to add the new one beside. */
  readonly test: {
    /** Where that test is, such as `spec/book_spec.rb:23`. */
    readonly location: string;
    /** Whether it reaches the gap. If not, it reaches other code of the subject or the file. */
    readonly reaches: boolean;
  } | null;
}

export function briefGapOf(report: Report, placed: PlacedGap): BriefGap {
  const { gap, clearest, findings } = placed;
  const { id, kind, expression, file, advice } = gap;
  return {
    ...{ id, handle: gapHandleOf(report, placed), kind, expression, file, ...pointOf(report, clearest), advice },
    findings: findings.length,
    ...changedLines(report, clearest),
    test: nearestTest(report, clearest),
  };
}

function changedLines(report: Report, placed: Placed): Pick<BriefGap, "removed" | "added"> {
  const shortened = (lines: string[], others: string[]): string[] => {
    const shown = lines.slice(0, MOST_LINES).map((line, at) => aroundChange(line, others[at] ?? ""));
    return lines.length > MOST_LINES ? shown.with(-1, `${shown.at(-1)} …`) : shown;
  };
  const { removed, added } = changedSides(diffOf(report, placed));
  return { removed: shortened(removed, added), added: shortened(added, removed) };
}

/** Cuts a long line so that the first place where it differs from `other` stays in sight. */
function aroundChange(line: string, other: string): string {
  if (Math.max(line.length, other.length) <= LONGEST_LINE) return line;
  const shared = sharedStart(line, other);
  const rest = shared > 2 * MARGIN ? `…${line.slice(shared - MARGIN).replace(/^[\udc00-\udfff]/, "")}` : line;
  return clip(rest, LONGEST_LINE);
}

function nearestTest(report: Report, placed: Placed): BriefGap["test"] {
  const { file, tests } = placed.subject;
  const { observation: seen } = placed.mutation;
  // The gap's sentence names the test that saw the change, so we name the same one.
  const sawIt = seen?.is === "unchecked" && seen.test !== null ? [seen.test] : undefined;
  const reaching = likeliest(report, sawIt ?? testsOf(placed), file);
  if (reaching) return { location: reaching, reaches: true };
  const ofFile = (): TestIndex[] => report.subjects.flatMap((it) => (it.file === file ? it.tests : []));
  const location = likeliest(report, tests.length > 0 ? tests : ofFile(), file);
  return location ? { location, reaches: false } : null;
}

/** For `lib/book.rb`, that is a test in `book_spec.rb` or `test_book.rb`, or else in the file with most of the tests. */
function likeliest(report: Report, tests: readonly TestIndex[], source: string): string | undefined {
  const files = new Map<string, { location: string; tests: number }>();
  for (const test of tests) {
    const location = report.tests[test]!.location.replace(/^\.\//, "");
    const file = location.replace(/:\d+$/, "");
    if (!files.has(file)) files.set(file, { location, tests: 0 });
    files.get(file)!.tests++;
  }
  const isNamesake = (file: string): number =>
    Number(posix.parse(file).name.replace(/^test_|_(spec|test)$/, "") === posix.parse(source).name);
  const [best] = [...files].sort(([a, one], [b, other]) => isNamesake(b) - isNamesake(a) || other.tests - one.tests);
  return best?.[1].location;
}
