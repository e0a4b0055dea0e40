import type { Placed, Report, ReportMutation, ReportSubject } from "../../report/document.js";
import { mostTellingFirst } from "../../report/rank.js";
import { FILTERS, isFoundBy, ORDERS } from "./choices.js";

/** A row of a subject's view: a line of its source, or a mutation of the line above. */
export type Row = number | ReportMutation;

/** The actions that have effects outside the screen. */
export interface Actions {
  edit(subject: ReportSubject, line: number): void;
  judgeAgain(subject: ReportSubject): void;
  explain(placed: Placed): void;
  accept(subject: ReportSubject, findings: readonly ReportMutation[], reason: string): void;
  quit(): void;
}

/** A position in a list, and the first row of it that is in sight. */
export class Cursor {
  at = 0;
  top = 0;

  moveTo(at: number, length: number): void {
    this.at = Math.max(0, Math.min(length - 1, at));
  }

  /** Scrolls just enough to show the cursor with some rows around it, and returns the visible indexes. */
  window(length: number, height: number): number[] {
    const margin = Math.min(3, Math.floor((height - 1) / 2));
    const top = Math.min(Math.max(this.top, this.at + margin + 1 - height), this.at - margin);
    this.top = Math.max(0, Math.min(top, length - height));
    return Array.from({ length: Math.min(height, length - this.top) }, (_, row) => this.top + row);
  }
}

/** Where the user is in a report. Only the rows in sight are ever rendered, which keeps a large one quick. */
export class Browser {
  level: "subjects" | "source" | "mutation" = "subjects";
  filter = FILTERS[0]!;
  order = ORDERS[0]!;
  search = "";
  /** Text that covers the view: the help, or an explanation. */
  page: { readonly title: string; readonly lines: readonly string[] } | null = null;
  /** How far the page or the mutation is scrolled. */
  scroll = 0;
  prompt: { label: string; text: string; onType?(text: string): void; onEnd(text: string | null): void } | null = null;
  /** Work that is under way. */
  busy: { text: string; cancel(): void } | null = null;
  /** Shown until the next key. */
  message = "";
  /** The rows that the last frame had for its panes. */
  height = 20;
  onChange: (() => void) | null = null;

  subjects: readonly ReportSubject[] = [];
  readonly inSubjects = new Cursor();
  rows: readonly Row[] = [];
  readonly inRows = new Cursor();
  private sorted: { readonly of: readonly unknown[]; readonly subjects: readonly ReportSubject[] } | undefined;

  constructor(
    public report: Report,
    readonly actions: Actions,
  ) {
    this.refresh();
  }

  get subject(): ReportSubject | undefined {
    return this.subjects[this.inSubjects.at];
  }

  /** The mutation under the cursor. */
  get placed(): Placed | undefined {
    const [subject, mutation] = [this.subject, this.rows[this.inRows.at]];
    return subject && this.level !== "subjects" && typeof mutation === "object" ? { subject, mutation } : undefined;
  }

  selectSubject(at: number): void {
    this.inSubjects.moveTo(at, this.subjects.length);
    this.rows = this.subject ? this.rowsOf(this.subject) : [];
    this.inRows.top = 0;
    this.inRows.at = Math.max(0, this.rows.findIndex(isMutation));
  }

  /** Rebuilds the list of subjects after the report, the filter, the order or the search changes. The cursor stays. */
  refresh(): void {
    const { report, order, filter, search, subject: old, level } = this;
    const [hash, row] = [this.placed?.mutation.hash, this.inRows.at];
    if (this.sorted?.of[0] !== report || this.sorted.of[1] !== order) {
      this.sorted = { of: [report, order], subjects: order.sort(report.subjects) };
    }
    const like = report.subjects.filter((it) => it.expression === old?.expression && it.file === old.file);
    const current = like.find(({ line }) => line === old?.line) ?? like[0];
    // The subject that is open stays, even if it has nothing left to show.
    const isListed = (it: ReportSubject): boolean =>
      (it === current && level !== "subjects") ||
      (isFoundBy(search, it) && (filter.listsAll ?? it.mutations.some(filter.shows)));
    this.subjects = this.sorted.subjects.filter(isListed);
    this.selectSubject(current ? this.subjects.indexOf(current) : 0);
    if (!current) this.level = "subjects";
    if (this.level === "subjects") return;

    const same = this.rows.findIndex((it) => isMutation(it) && it.hash === hash);
    const next = this.rows.findIndex((it, at) => at >= row && isMutation(it));
    if (same >= 0 || next >= 0) this.inRows.at = same >= 0 ? same : next;
    if (same < 0) this.level = "source";
  }

  private rowsOf({ line: first, lastLine, mutations }: ReportSubject): Row[] {
    const lines = Array.from({ length: lastLine - first + 1 }, (_, offset): Row[] => [first + offset]);
    for (const mutation of mostTellingFirst(mutations.filter(this.filter.shows))) {
      lines[Math.max(0, Math.min(mutation.line, lastLine) - first)]!.push(mutation);
    }
    return lines.flat();
  }
}

export function isMutation(row: Row | undefined): row is ReportMutation {
  return typeof row === "object";
}
