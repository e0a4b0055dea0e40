import { isFinding } from "../../engine/status.js";
import type { ReportMutation, ReportSubject } from "../../report/document.js";
import { worstFirst } from "../../report/rank.js";
import { isNew, tally } from "../../report/tally.js";

export interface Filter {
  readonly name: string;
  readonly shows: (mutation: ReportMutation) => boolean;
  /** Whether to list subjects even if the filter shows none of their mutations. */
  readonly listsAll?: true;
}

export const FILTERS: readonly Filter[] = [
  { name: "findings", shows: ({ status }) => isFinding(status) || status === "unjudged", listsAll: true },
  { name: "new findings", shows: isNew },
  { name: "alive", shows: ({ status }) => status === "alive" },
  { name: "uncovered", shows: ({ status }) => status === "uncovered" },
  { name: "in the baseline", shows: ({ known }) => known !== undefined },
  { name: "all mutations", shows: () => true, listsAll: true },
];

export interface Order {
  readonly name: string;
  readonly sort: (subjects: readonly ReportSubject[]) => readonly ReportSubject[];
}

function largestFirst(measure: (subject: ReportSubject) => number): Order["sort"] {
  return (subjects) =>
    worstFirst(subjects)
      .map((subject) => ({ subject, size: measure(subject) }))
      .sort((a, b) => b.size - a.size)
      .map(({ subject }) => subject);
}

export const ORDERS: readonly Order[] = [
  { name: "worst first", sort: worstFirst },
  { name: "most alive first", sort: largestFirst((subject) => tally([subject]).alive) },
  { name: "most complex first", sort: largestFirst(({ complexity }) => complexity) },
  { name: "in source order", sort: (subjects) => subjects },
];

export function after<T>(choices: readonly T[], current: T): T {
  return choices[(choices.indexOf(current) + 1) % choices.length]!;
}

/** Whether the text is in the subject's expression or file name, ignoring case, or ends one of its mutations' IDs. */
export function isFoundBy(search: string, { expression, file, mutations }: ReportSubject): boolean {
  const text = search.trim().toLowerCase();
  if (expression.toLowerCase().includes(text) || file.toLowerCase().includes(text)) return true;
  const [digits] = /(?<=^|:)[0-9a-f]{5}$/.exec(text) ?? [];
  return digits !== undefined && mutations.some(({ id }) => id.endsWith(digits));
}
