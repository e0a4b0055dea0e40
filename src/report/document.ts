import type { Config } from "../config/config.js";
import type { ReportedKey } from "../config/keys.js";
import type { Level } from "../engine/workers/sandbox/level.js";
import type { NeutralFailure, Provisional, RunState, Shard, Test, UnreliableTest } from "../engine/state.js";
import type { Observation, Status, TestIndex } from "../engine/status.js";
import type { Unmutated } from "../mutations/unmutated.js";
import type { SubjectKind, Visibility } from "../subjects/subject.js";

export const REPORT_VERSION = 1;

/** `text` cannot hold bytes that are invalid in their encoding. `base64` is there when it falls short. */
export interface Bytes {
  readonly text: string;
  readonly base64?: string;
}

export interface ReportEdit extends Bytes {
  readonly start: number;
  readonly end: number;
}

export interface ReportSource extends Bytes {
  readonly sha256: string;
  readonly encoding: string;
}

export interface ReportMutation {
  readonly id: string;
  readonly hash: string;
  readonly operator: string;
  readonly status: Status;
  readonly line: number;
  readonly edits: readonly ReportEdit[];
  /** The test that failed, or that was running at the timeout or the crash. */
  readonly killedBy: TestIndex | null;
  readonly cached: boolean;
  readonly seconds: number;
  /** Of an alive mutation: the tests that ran on it, unless those are all of its subject's. */
  readonly tests?: readonly TestIndex[];
  /** Of an alive mutation: whether the whole suite passed too. */
  readonly confirmed?: boolean;
  /** Of an alive mutation: what its tests saw. An uncovered one has it only if it is probably equivalent. */
  readonly observation?: Observation;
  /** Present if the first release did not judge mutations of its kind. */
  readonly edition?: number;
  /** The hash of the subject's mutation that has the same bytecode, and whose verdict this one shares. */
  readonly sameAs?: string;
  /** Of a pending mutation: what the likely tests have shown, if the run was stopped after them. */
  readonly provisional?: Provisional;
  /** Of a timeout. */
  readonly limitMs?: number;
  /** Why it is crashed, equivalent, ignored or unjudged. */
  readonly reason?: string;
  /** Present for a finding that the baseline lists. */
  readonly known?: { readonly reason?: string };
}

export interface ReportSubject {
  readonly expression: string;
  readonly kind: SubjectKind;
  /** Present unless it is public. */
  readonly visibility?: Exclude<Visibility, "public">;
  /** `Foo::Bar` */
  readonly scope: string;
  readonly file: string;
  readonly line: number;
  readonly lastLine: number;
  readonly complexity: number;
  /** Null if none of its mutations counts. */
  readonly score: number | null;
  /** The keys of `settings.thresholds` that match it, if any does. */
  readonly thresholds?: readonly string[];
  readonly tests: readonly TestIndex[];
  readonly neutralFailure: NeutralFailure | null;
  readonly mutations: readonly ReportMutation[];
}

/** A baseline entry that is no finding any more. */
export interface StaleEntry {
  readonly expression: string;
  readonly hash: string;
  readonly change?: string;
  readonly why: "killed" | "gone";
}

/** What a run found out. All else in a report follows from this. */
export interface Facts {
  readonly changeling: string;
  readonly settings: Pick<Config, ReportedKey>;
  /** Present in the report of one shard. */
  readonly shard?: Shard;
  /** The project's place in its git repository: `gems/shop`, or empty. */
  readonly folder: string;
  readonly seed: number | null;
  /** Absent if no test ran, and from reports that are older than the sandbox. */
  readonly sandbox?: Level;
  readonly stopped: RunState["stopped"];
  readonly timings: RunState["timings"];
  readonly notices: readonly string[];
  readonly unreliable: readonly UnreliableTest[];
  readonly staleEntries: readonly StaleEntry[];
  readonly tests: readonly Test[];
  /** The executable lines that got no mutation. Older reports do not have it. */
  readonly unmutated?: readonly Unmutated[];
  readonly sources: Readonly<Record<string, ReportSource>>;
  readonly subjects: readonly ReportSubject[];
}

export interface Tally {
  readonly mutations: number;
  /** With the timeouts and the crashes. */
  readonly killed: number;
  /** With the uncovered. */
  readonly alive: number;
  readonly score: number | null;
  /** The findings that the baseline lists. */
  readonly known: number;
  readonly cached: number;
  readonly statuses: Readonly<Record<Status, number>>;
}

/** What the mutations that `--sample` or `--time-budget` drew say of the score of all. Scores are in percent. */
export interface Estimate {
  /** It rests on `sampled` of the `of` mutations that a full run would score. */
  readonly sampled: number;
  readonly of: number;
  readonly score: number;
  /** The ends of Wilson's interval. */
  readonly low: number;
  readonly high: number;
  readonly confidence: number;
}

export interface Summary extends Tally {
  readonly subjects: number;
  readonly seconds: number;
  readonly killSeconds: number;
  /** Present if a sample was judged, and other mutations are pending. A shard has none. */
  readonly estimate?: Estimate;
}

export interface Gate {
  /** A key of `EXIT`. */
  readonly outcome: "passed" | "failed" | "untrustworthy" | "interrupted";
  /** Why it is not `passed`, in sentences. */
  readonly reasons: readonly string[];
}

export type GapKind =
  | "boundary"
  | "branch"
  | "call"
  | "value"
  | "uncovered"
  | "condition"
  | "detail"
  | "wording"
  | "debugging"
  | "unused"
  | "equivalent";

/** The findings that one missing test would kill. They all belong to one subject. */
export interface Gap {
  /** The ID of its clearest mutation, with `gap` in place of `evil`: `gap:Book#thick?:lib/book.rb:25:c237b`. */
  readonly id: string;
  readonly kind: GapKind;
  readonly expression: string;
  readonly file: string;
  /** The line that its clearest mutation changes, and the code on that line. */
  readonly line: number;
  readonly code: string;
  /** What to test, in a sentence. */
  readonly advice: string;
  /** The IDs of its findings, the clearest first. */
  readonly mutations: readonly string[];
  /** Present if the baseline lists its findings. */
  readonly known?: true;
}

/** A run as plain data. Every format is rendered from this alone; `schemas/report.schema.json` describes it. */
export interface Report extends Facts {
  readonly version: typeof REPORT_VERSION;
  readonly summary: Summary;
  readonly gate: Gate;
  /** The most harmful comes first, and those of the baseline last. */
  readonly gaps: readonly Gap[];
  /** The tests that reach mutated code and were never seen to kill. */
  readonly neverKilled: readonly TestIndex[];
}

/** A mutation, and where it belongs. */
export interface Placed {
  readonly subject: ReportSubject;
  readonly mutation: ReportMutation;
}
