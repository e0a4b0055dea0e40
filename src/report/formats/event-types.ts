import type { Status } from "../../engine/status.js";
import type { BriefGap } from "../brief-gap.js";
import type { Gate, Summary } from "../document.js";

/**
 * `--report events` writes one JSON object a line. Each has a `type`, and the first also has `"version": 1`. A mutation
 * that stays `pending` has no event. A mistake in the flags, the config or the baseline ends the command before any
 * event. `changeling merge` gives a finished report as the same events, without `phase` and `revised`. Under
 * `changeling watch`, each run begins the file again.
 */
export interface Events {
  /** The mutations have been made. */
  readonly start: {
    /** The version of Changeling. */
    readonly changeling: string;
    /** How many subjects the run has. */
    readonly subjects: number;
    /** How many mutations it has. */
    readonly mutations: number;
  };
  /** A phase of the run begins. Each can begin more than once. */
  readonly phase: {
    /**
     * `boot` loads the project, and `survey` runs the tests with no mutation. `preview` tries only the likely tests of
     * a slow suite, and `judge` gives the verdicts.
     */
    readonly phase: "boot" | "survey" | "preview" | "judge";
  };
  /** A mutation gets its first verdict. */
  readonly verdict: {
    /** The mutation's ID. */
    readonly id: string;
    /** Its verdict. */
    readonly status: Status;
    /** The name of its subject. */
    readonly expression: string;
    /** The path of its file, from the project's root. */
    readonly file: string;
    /** The line that it changes. */
    readonly line: number;
    /** The kind of change. */
    readonly operator: string;
    /** The hash that identifies it in the baseline. */
    readonly hash: string;
    /** The ID of the test that failed. */
    readonly killedBy: string | null;
    /** Whether the verdict comes from an earlier run. */
    readonly cached: boolean;
    /** How long it took to judge. */
    readonly seconds: number;
    /** Why it is crashed, equivalent, ignored or unjudged. */
    readonly reason?: string;
    /** Present for a finding that the baseline lists. */
    readonly known?: true;
  };
  /**
   * A verdict changes, as when the test that killed the mutation turns out to be flaky. It also has the fields of
   * `verdict`.
   */
  readonly revised: Events["verdict"] & {
    /** The status that it had before. */
    readonly previous: Status;
  };
  /**
   * At the end, there is one for each unjudged mutation, and for each subject with a test that fails with no mutation.
   */
  readonly problem: {
    /** The path of its file, from the project's root. */
    readonly file: string;
    /** The line of the mutation or the subject. */
    readonly line: number;
    /** The column there. It counts from 1, in UTF-16 code units. */
    readonly column: number;
    /** What went wrong, on one line. */
    readonly message: string;
  };
  /**
   * At the end, there is one for each new gap, the most harmful first. It also has the fields of a gap in `gaps
   * --json`.
   */
  readonly gap: BriefGap & {
    /** The IDs of its findings, the clearest first. */
    readonly mutations: readonly string[];
  };
  /** This is the last event, also after an interrupt. It also has the fields of the report's `summary`. */
  readonly summary: Summary & {
    /** The report's `gate`. */
    readonly gate: Gate;
    /** The outcome and its reasons, in sentences. */
    readonly message: string;
    /** Remarks for the user, in sentences. */
    readonly notices: readonly string[];
  };
  /** This takes the place of `summary` if the run fails, as when the project does not load. */
  readonly error: {
    /** The cause, and the next step. */
    readonly message: string;
  };
}
