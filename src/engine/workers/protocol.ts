import type { Test } from "../state.js";
import type { TestIndex } from "../status.js";

// What passes between Node and the agent. A path is relative to the project's root if it lies inside, else absolute.
// What Node sends has whole numbers only: @hyrious/marshal miscounts its back references after a repeated float.

/** Fixed for an agent's life. It is a file in the agent's folder, as the Ruby processes that tests start need it too. */
export interface AgentSettings {
  readonly root: string;
  readonly gemfile: string | null;
  readonly includes: readonly string[];
  readonly requires: readonly string[];
  /** The Ruby file that defines `ChangelingAgent::Integration`. */
  readonly integration: string;
  readonly arguments: readonly string[];
  /** Ruby files that use `ChangelingAgent::Hooks`. */
  readonly extensions: readonly string[];
  readonly afterFork: string | null;
  readonly seed: number;
  readonly warnings: boolean;
  /** The files that have subjects: for the real path of each, the path that Node knows it by. */
  readonly sources: ReadonlyMap<string, string>;
  /** Whether the booted parent loads those files with probes. */
  readonly probed: boolean;
}

/** What the survey taught. One file serves all agents. */
export interface Knowledge {
  readonly ids: readonly string[];
  readonly seed: number;
  readonly testMs: readonly number[];
  readonly hookMs: number;
  readonly bootMs: number;
  readonly bootFiles: readonly string[];
  /** What a paused parent may require ahead of its turn. */
  readonly libraries: readonly string[];
  /** The files that loaded only once tests ran. */
  readonly lazyFiles: readonly string[];
  /** Whether an assertion fails within a test that passes, which may then look at the failure. */
  readonly catchesFailures: boolean;
}

/** Milliseconds, and megabytes of growth. Each step may take `factor` times its unmutated time, plus `cpu` or `idle`. */
export interface Limits {
  readonly factor?: number;
  readonly cpu?: number;
  readonly idle?: number;
  /** For all tests together, in place of a limit for each. */
  readonly total?: number;
  readonly memory?: number;
}

/** Where the fork is made: in the booted parent, in one that waits ahead of a file, or before anything has loaded. */
export type ForkPoint = "boot" | { readonly before: string } | "start";

/** Where a fork is made, and how it gets its mutation. */
export interface InsertionRequest {
  readonly from: ForkPoint;
  /** False in the run that takes no shortcut. With `record`, the view has the files with probes. */
  readonly probes: boolean;
  /** It is in the view for as long as the fork runs. */
  readonly mutated?: { readonly path: string; readonly source: Uint8Array };
  /** A NUL in `source` marks where the agent may put a statement of its own. */
  readonly swap?: { readonly site: number; readonly source: Uint8Array; readonly neutral: boolean };
}

export interface TrialRequest extends InsertionRequest {
  readonly type: "trial";
  /** Indices as 32-bit numbers, in the order to run them. Absent for the whole suite. */
  readonly tests?: Uint8Array;
  /** Test files to leave unloaded. */
  readonly skip?: readonly string[];
  /** Tests whose failure is passed over. */
  readonly tolerated: readonly TestIndex[];
  /** Go on after a failure, and note what each test does. */
  readonly record: boolean;
  /** Note the text of a failure. */
  readonly explain: boolean;
  /** Run a failed test again. */
  readonly repeat: boolean;
  /** Keep what a fork from the start prints. */
  readonly output?: boolean;
  /** For an audit: the fork becomes a new Ruby with these arguments. */
  readonly command?: readonly string[];
  /** Whether the fork loads the tests, so that the mutation may change which there are. */
  readonly boots: boolean;
  readonly deferGarbage: boolean;
  readonly limits: Limits;
}

export interface InventoryRequest {
  readonly type: "inventory";
  readonly from: "boot";
}

export interface KnownTest extends Test {
  readonly file: string;
  /** What it claims to be about, for `--select description`. */
  readonly expressions: readonly string[];
}

export interface Inventory {
  /** In the order of the seed. */
  readonly tests: readonly KnownTest[];
  readonly seed: number;
  readonly files: readonly string[];
  /** The probes at the definitions of the methods that can be swapped. */
  readonly swappable: readonly number[];
  /** How many threads the boot left running. A fork has none of them. */
  readonly threads: number;
  readonly notes: Uint8Array;
}

/** If a parent could not boot, this is its answer to every request. */
export interface Refusal {
  readonly error: string;
}

export type Ending = { readonly test: number; readonly notes: Uint8Array } & (
  | { readonly ending: "done" | "memory" }
  | { readonly ending: "died"; readonly cause: string }
  | { readonly ending: "timeout"; readonly limit: number }
);

/** A file loaded while something could hear Ruby's warnings of this level. */
export type Heard = "plainHeard" | "verboseHeard";

export type Note =
  | readonly ["start", TestIndex]
  | readonly ["finish", TestIndex, seconds: number]
  | readonly ["failed", TestIndex | null, output: string]
  | readonly ["repeated", passed: boolean]
  | readonly ["done", seconds: number, peakBytes: number]
  | readonly ["hits", probes: Uint8Array, counts: Uint8Array]
  | readonly ["childHit", probe: number]
  | readonly ["booted" | "addressInUse" | "otherTests" | "afterForkFailed" | "assertionFailed"]
  | readonly [Heard | "load" | "childLoad" | "lazy" | "read", path: string]
  | readonly ["loadError" | "hookError" | "notInserted" | "aborted" | "denied", output: string];
