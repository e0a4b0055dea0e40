export type IntegrationName = "rspec" | "minitest" | "test-unit";

/** Flags, the config file and detection, joined and validated. */
export interface Config {
  /** The project's root: absolute, with links resolved. Every other path is relative to it. */
  readonly root: string;
  /** None means everything under lib/ and app/. */
  readonly expressions: readonly string[];
  readonly ignoreSubjects: readonly string[];

  readonly ruby: string;
  /** Absolute, or null for a project without a bundle. */
  readonly gemfile: string | null;
  readonly includes: readonly string[];
  readonly requires: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** Null if none was named or detected, which only a dry run allows. */
  readonly integration: IntegrationName | null;
  readonly integrationArguments: readonly string[];
  /** Whether the project is a Rails application. */
  readonly rails: boolean;
  /** A Ruby file that is loaded in each fork, ahead of its tests. */
  readonly afterFork: string | null;

  readonly operators: "light" | "full";
  readonly skipOperators: readonly string[];
  /** XPath patterns: mutations inside what they match are `ignored`. */
  readonly ignore: readonly string[];
  /** Which built-in kinds of noise are `ignored`. */
  readonly noise: { readonly logging: boolean; readonly sorbet: boolean; readonly memo: boolean };
  readonly plugins: readonly string[];

  readonly sandbox: "auto" | "required" | "off";
  /** Files and folders outside a job's view that the tests may change for real. */
  readonly writable: readonly string[];
  /** Whether to judge subjects that run a shell command or delete files, even with no sandbox. */
  readonly allowUnguarded: boolean;

  readonly jobs: number;
  readonly select: "coverage" | "description" | "all";
  readonly confirm: "needed" | "all";
  /** Null leaves the choice to the project, or else to a fixed default. */
  readonly seed: number | null;
  /** Seconds that a mutation's tests may take. Null derives limits from the survey. */
  readonly timeout: number | null;
  /** Megabytes that a fork may grow by. Null derives the limit from the survey. */
  readonly memory: number | null;
  readonly failFast: boolean;
  readonly dryRun: boolean;
  readonly cache: boolean;
  readonly since: string | null;

  /** `2/8` */
  readonly shard: string | null;
  /** An earlier JSON report, by whose times the shards are balanced. */
  readonly balance: string | null;
  /** A Redis URL. It can hold a password, so it is never printed or stored. */
  readonly queue: string | null;
  readonly runId: string | null;
  /** Seconds to wait for Redis, a worker or a coordinator. */
  readonly queueTimeout: number;

  /** `FORMAT[:FILE]` */
  readonly reports: readonly string[];
  readonly minScore: number | null;
  /** The lowest score for the subjects of each expression or path. */
  readonly thresholds: Readonly<Record<string, number>>;
}
