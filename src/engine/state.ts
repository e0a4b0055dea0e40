import type { Config } from "../config/config.js";
import type { Mutation } from "../mutations/mutation.js";
import type { Unmutated } from "../mutations/unmutated.js";
import type { Subject } from "../subjects/subject.js";
import type { Level } from "./workers/sandbox/level.js";
import type { Observation, TestIndex, Verdict } from "./status.js";

export interface Test {
  /** The framework's own name for it: `./spec/book_spec.rb[1:1:1]`, `BookTest#test_size` */
  readonly id: string;
  readonly description: string;
  /** `./spec/book_spec.rb:6` */
  readonly location: string;
  /** Present unless it belongs to the run's first framework. */
  readonly integration?: string;
}

export type Provisional = "alive" | "uncovered" | "unjudged";

/** The unchanged source, inserted like a mutation, has failed a test. */
export interface NeutralFailure {
  readonly test: TestIndex | null;
  readonly output: string;
  /** Present if the test fails in the plain suite too. It is then left out, and the subject's other tests judge. */
  readonly leftOut?: true | undefined;
}

export interface MutationState {
  readonly mutation: Mutation;
  verdict: Verdict;
  /** While the verdict is `pending`, this may hold what the likely tests alone have shown. */
  provisional?: Provisional | undefined;
  /** It may be present if the mutation is alive. */
  observation?: Observation | undefined;
  cached: boolean;
  /** The time that judging it took. */
  seconds: number;
}

export interface SubjectState {
  readonly subject: Subject;
  readonly mutations: readonly MutationState[];
  /** The tests selected for it. */
  tests: readonly TestIndex[];
  neutralFailure: NeutralFailure | null;
}

/**
 * A test that passes under the project's own test command, but fails in some of our forks with no mutation. It fails by
 * chance (`flaky`), outside the suite's order (`order`), or while another job runs (`parallel`).
 */
export interface UnreliableTest {
  readonly test: TestIndex;
  readonly kind: "flaky" | "order" | "parallel";
}

/** What two machines must have in common for their verdicts to belong to one run. It holds digests, and no content. */
export interface Identity {
  readonly changeling: string;
  /** Tells apart two builds of one version. Reports of the first release lack it. */
  readonly build?: string | undefined;
  /** `3.1.2` */
  readonly ruby: string;
  /** There is one digest for each config key that the machines must agree on. */
  readonly config: Readonly<Record<string, string>>;
  /** There is one digest for each folder or file at the top of the project that holds sources. */
  readonly sources: Readonly<Record<string, string>>;
}

/** Which share of which run a report holds. */
export interface Shard {
  /** The first shard has the index 1. */
  readonly index: number;
  readonly count: number;
  readonly identity: Identity;
  /** `mutations` is a digest of all mutations of the whole run, and `deal` is a digest of which shard got which. */
  readonly mutations: string;
  readonly deal: string;
  /** For each of the shard's subjects, its place in the whole run, and then those of its mutations within it. */
  readonly places: readonly (readonly number[])[];
}

/** All that is known of a run. It is changed in place, and each change is announced by an event. */
export interface RunState {
  readonly config: Config;
  readonly subjects: readonly SubjectState[];
  /** The executable lines of the subjects' files that have no mutation. */
  readonly unmutated?: readonly Unmutated[];
  /** Present if the subjects are one shard's. */
  readonly shard?: Shard;
  /** The suite, in the order of the seed. Empty until the project has booted. */
  tests: readonly Test[];
  seed: number | null;
  /** Null until it is known. On a queue, it is the weakest that any worker has. */
  sandbox: Level | null;
  /** The tests that the survey saw fail in the plain, unmutated suite. */
  red: readonly TestIndex[];
  readonly unreliable: UnreliableTest[];
  /** Sentences for the user: a comment that silences nothing, a test that fails unmutated. */
  readonly notices: string[];
  /** Why the run ended with mutations still pending. */
  stopped: "fail-fast" | "interrupt" | null;
  /** The whole run's time. */
  seconds: number;
  /** The seconds that all jobs together spent on each kind of work. */
  readonly timings: Record<
    "boot" | "survey" | "neutrals" | "forks" | "kills" | "alive" | "timeouts" | "checks",
    number
  >;
}

/** One step that the policy took for a mutation. */
export interface LoggedStep {
  /** A rule of verdict/rules.ts, and the case that it is for. */
  readonly rule: string;
  readonly reason: string;
  /** Present if the step was a fork. Its `tests` are absent for the whole suite. */
  readonly fork?: {
    readonly code: string;
    readonly insertion: string | undefined;
    readonly tests: readonly TestIndex[] | undefined;
  };
  readonly outcome: string;
  /** The test that the outcome is about. */
  readonly test?: TestIndex | null;
  readonly seconds: number;
}

export type RunEvent =
  /** The first event, once subjects and mutations are known. */
  | { readonly type: "start"; readonly state: RunState }
  | { readonly type: "phase"; readonly phase: "boot" | "survey" | "preview" | "judge" }
  /** The state of a long survey or of a run on a queue, in words. With `waits`, it waits for Redis or another machine. */
  | { readonly type: "status"; readonly text: string; readonly waits: boolean }
  /** A sentence on why the run was slow. It depends on how the work was shared out, so it belongs in no report. */
  | { readonly type: "remark"; readonly text: string }
  /** A job has started on a mutation. With no subject and no mutation, the job has no more work. */
  | { readonly type: "job"; readonly job: number; readonly subject?: SubjectState; readonly mutation?: MutationState }
  /** A mutation needs a boot, and will be judged after the cheap ones. `seconds` is a guess at its cost. */
  | { readonly type: "postponed"; readonly mutation: MutationState; readonly seconds: number }
  | {
      readonly type: "step";
      readonly subject: SubjectState;
      readonly mutation: MutationState;
      readonly step: LoggedStep;
    }
  /** The likely tests have not killed the mutation. It stays `pending` until the other tests are surveyed. */
  | { readonly type: "provisional"; readonly subject: SubjectState; readonly mutation: MutationState }
  /** `previous` is `pending` unless a verdict is revised, as when its killer turns out to be flaky. */
  | {
      readonly type: "verdict";
      readonly subject: SubjectState;
      readonly mutation: MutationState;
      readonly previous: Verdict;
    };

export interface RunOptions {
  readonly onEvent?: (event: RunEvent) => void;
  /** Aborting ends the run early: it resolves with what is known. */
  readonly signal?: AbortSignal;
  /** Whether a finding is in the baseline, and so does not end a run with `--fail-fast`. */
  readonly isKnown?: (subject: SubjectState, mutation: MutationState) => boolean;
}
