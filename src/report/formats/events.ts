import type { RunEvent, RunOptions, RunState, SubjectState, Test } from "../../engine/state.js";
import { isFinding, type Status } from "../../engine/status.js";
import { VERSION } from "../../support/package.js";
import { briefGapOf } from "../brief-gap.js";
import type { Report, ReportMutation, ReportSubject } from "../document.js";
import { outcomeOf } from "../evidence.js";
import { mutationOf } from "../from-state.js";
import { newGapsOf } from "../gaps/lookup.js";
import { problemsOf } from "../problems.js";
import type { Events } from "./event-types.js";
import { stringify } from "./json-pieces.js";

const EVENTS_VERSION = 1;

/** A finished report, as the events that its run would have written. Only the phases are missing. */
export function render(report: Report): Iterable<string> {
  return new EventLines().ending(report);
}

/** Turns a run into lines of JSON. */
export class EventLines {
  private isFirst = true;
  private state: RunState | undefined;
  /** The status that was last written for each ID. */
  private readonly statuses = new Map<string, Status>();

  constructor(private readonly isKnown?: RunOptions["isKnown"]) {}

  *of(event: RunEvent): Iterable<string> {
    if (event.type === "start") {
      this.state = event.state;
      yield this.start(VERSION, event.state.subjects);
      // An ignored or equivalent mutation has its verdict before any test runs.
      for (const subject of event.state.subjects) {
        for (const it of subject.mutations) if (it.verdict.status !== "pending") yield* this.judged(subject, it);
      }
    } else if (event.type === "phase") {
      yield this.line("phase", { phase: event.phase });
    } else if (event.type === "verdict") {
      yield* this.judged(event.subject, event.mutation);
    }
  }

  /** Whatever the report has that is not written yet, and then its problems, its new gaps and its summary. */
  *ending(report: Report): Iterable<string> {
    const { changeling, subjects, tests, summary, gate, notices } = report;
    if (!this.state) yield this.start(changeling, subjects);
    for (const subject of subjects) for (const it of subject.mutations) yield* this.verdict(subject, it, tests);
    for (const problem of problemsOf(report)) yield this.line("problem", problem);
    for (const placed of newGapsOf(report)) {
      yield this.line("gap", { ...briefGapOf(report, placed), mutations: placed.gap.mutations });
    }
    yield this.line("summary", { ...summary, gate, message: outcomeOf(report), notices });
  }

  /** The last line of a run that ends with no report. */
  failure(error: unknown): string {
    return this.line("error", { message: error instanceof Error ? error.message : String(error) });
  }

  private start(changeling: string, subjects: readonly { readonly mutations: readonly unknown[] }[]): string {
    const mutations = subjects.reduce((sum, { mutations }) => sum + mutations.length, 0);
    return this.line("start", { changeling, subjects: subjects.length, mutations });
  }

  private judged(state: SubjectState, it: SubjectState["mutations"][number]): Iterable<string> {
    const { expression, file } = state.subject;
    const isKnown = isFinding(it.verdict.status) && this.isKnown?.(state, it);
    const mutation = { ...mutationOf(it, state), ...(isKnown && { known: {} }) };
    return this.verdict({ expression, file: file.source.path }, mutation, this.state?.tests ?? []);
  }

  private *verdict(
    { expression, file }: Pick<ReportSubject, "expression" | "file">,
    { id, hash, operator, line, status, killedBy, cached, seconds, reason, known }: ReportMutation,
    tests: readonly Test[],
  ): Iterable<string> {
    const previous = this.statuses.get(id);
    if (status === (previous ?? "pending")) return;
    this.statuses.set(id, status);
    yield this.line(previous ? "revised" : "verdict", {
      ...{ id, status, previous, expression, file, line, operator, hash },
      killedBy: killedBy === null ? null : (tests[killedBy]?.id ?? null),
      ...{ cached, seconds, reason, known: known && true },
    });
  }

  private line<Type extends keyof Events>(type: Type, fields: Events[Type]): string {
    const version = this.isFirst ? EVENTS_VERSION : undefined;
    this.isFirst = false;
    return `${stringify({ type, version, ...fields })}\n`;
  }
}
