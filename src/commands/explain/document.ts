import type { Test } from "../../engine/state.js";
import type { Observation, Status } from "../../engine/status.js";
import type { GapKind } from "../../report/document.js";

/** What `changeling explain --json` prints, on one line. */
export interface ExplainDocument {
  /** The version of this format. */
  readonly version: 1;
  /** One for each different ID, in the order given. */
  readonly explanations: readonly ExplainedId[];
}

export interface ExplainedId {
  /** The gap, or null if the ID names a single mutation. */
  readonly gap: ExplainedGap | null;
  /** That mutation, or those of the gap with the clearest first. */
  readonly mutations: readonly ExplainedMutation[];
}

export interface ExplainedGap {
  /** The gap's whole ID. */
  readonly id: string;
  /** What the tests let through, as in the report's `gaps[].kind`. */
  readonly kind: GapKind;
  /** What to test, in a sentence. */
  readonly advice: string;
}

/** A mutation, in the code as it is now. */
export interface ExplainedMutation {
  /** Its whole ID. */
  readonly id: string;
  /** The name of its subject. */
  readonly expression: string;
  /** The path of its file, from the project's root. */
  readonly file: string;
  /** The line that it changes. */
  readonly line: number;
  /** The kind of change, such as `comparison/boundary`. */
  readonly operator: string;
  /** The change, as one hunk of a unified diff. */
  readonly diff: string;
  /** Its new verdict. */
  readonly status: Status;
  /** The reason for that verdict, in a sentence. */
  readonly evidence: string;
  /** The test that failed. */
  readonly killedBy: Test | null;
  /** How many tests pass in spite of it. */
  readonly testCount: number;
  /** The first ten of those. */
  readonly tests: readonly Test[];
  /**
   * What the tests saw of an alive mutation. It is like the report's `observation`, but its `test` is a test, not an
   * index.
   */
  readonly observation: ExplainedObservation | null;
  /** The conclusion. */
  readonly headline: string | null;
  /** The paragraphs that support it. */
  readonly details: readonly string[];
  /** What test to write. */
  readonly next: string | null;
  /** Whether there were more calls than were compared. */
  readonly cut: boolean;
  /** The steps that led to the verdict, as sentences. */
  readonly steps: readonly string[];
}

type Unchecked = Extract<Observation, { is: "unchecked" }>;

export type ExplainedObservation =
  Exclude<Observation, Unchecked> | (Omit<Unchecked, "test"> & { readonly test: Test | null });
