import type { Config } from "./config.js";
import * as kinds from "./kinds.js";

export const GROUPS = ["Subjects", "Project", "Mutations", "Safety", "Running", "Machines", "Reports"] as const;

export interface Key<T = unknown> {
  readonly kind: kinds.Kind<T>;
  readonly group: (typeof GROUPS)[number];
  /** As in a usage line: `-I, --include DIR`. Absent for a key that only a file holds. */
  readonly flag?: string;
  readonly about: string;
  /** What holds when it is not set, in words. */
  readonly otherwise?: string;
  /** Whether a flag's values join those of the file, rather than replace them. */
  readonly adds?: true;
}

/**
 * Every setting, once. The flags, their help, the validation of `.changeling.yml`, its JSON Schema and the table in
 * docs/configuration.md all derive from this. A key's name in the file is its name here, in snake case.
 */
export const KEYS = {
  expressions: {
    kind: kinds.list,
    group: "Subjects",
    about: "The subjects to mutate",
    otherwise: "everything under lib/ and app/",
  },
  ignoreSubjects: {
    kind: kinds.list,
    group: "Subjects",
    flag: "--ignore-subject EXPRESSION",
    about: "Leave out the subjects that match",
    adds: true,
  },
  since: {
    kind: kinds.text,
    group: "Subjects",
    flag: "--since REF",
    about: "Only subjects affected by changes since the merge base with this git ref",
  },

  includes: {
    kind: kinds.list,
    group: "Project",
    flag: "-I, --include DIR",
    about: "Put a folder on Ruby's load path, ahead of lib/",
    adds: true,
  },
  requires: {
    kind: kinds.list,
    group: "Project",
    flag: "-r, --require NAME",
    about: "Require a file before the tests load",
    adds: true,
  },
  integration: {
    kind: kinds.choice("rspec", "minitest", "test-unit"),
    group: "Project",
    flag: "--use, --integration NAME",
    about: "The test framework: rspec, minitest or test-unit",
    otherwise: "detected",
  },
  integrationArguments: {
    kind: kinds.words,
    group: "Project",
    flag: "--integration-argument ARG",
    about: "Pass one argument to the test framework",
    adds: true,
  },
  env: {
    kind: kinds.variables,
    group: "Project",
    flag: "--env NAME=VALUE",
    about: "Set an environment variable for the project",
    adds: true,
  },
  ruby: {
    kind: kinds.text,
    group: "Project",
    flag: "--ruby PATH",
    about: "The Ruby to run",
    otherwise: "ruby on PATH",
  },
  rails: {
    kind: kinds.toggle,
    group: "Project",
    flag: "--rails",
    about: "Treat the project as a Rails application",
    otherwise: "detected",
  },
  afterFork: {
    kind: kinds.text,
    group: "Project",
    flag: "--after-fork FILE",
    about: "Load a Ruby file in each fork, ahead of its tests",
  },

  operators: {
    kind: kinds.choice("light", "full"),
    group: "Mutations",
    flag: "--operators SET",
    about: "light, or full to add the strictness operators",
    otherwise: "light",
  },
  skipOperators: {
    kind: kinds.list,
    group: "Mutations",
    flag: "--skip-operator NAME",
    about: "Leave out an operator or a family of them",
    adds: true,
  },
  ignore: {
    kind: kinds.list,
    group: "Mutations",
    flag: "--ignore-pattern XPATH",
    about: "Mark the mutations inside what a pattern matches as ignored",
    adds: true,
  },
  noise: {
    kind: kinds.toggles("logging", "sorbet", "memo"),
    group: "Mutations",
    about: "Set logging, sorbet or memo to false to judge the mutations of that kind, which are otherwise ignored",
  },
  plugins: {
    kind: kinds.list,
    group: "Mutations",
    flag: "--plugin MODULE",
    about: "Load a JavaScript module that adds macros or mutators",
    adds: true,
  },

  sandbox: {
    kind: kinds.choice("auto", "required", "off"),
    group: "Safety",
    flag: "--sandbox WHEN",
    about: "Have the kernel confine the tests: auto, required or off",
    otherwise: "auto",
  },
  writable: {
    kind: kinds.list,
    group: "Safety",
    flag: "--writable PATH",
    about: "Let the tests, and so the mutations, really change this file or folder",
    adds: true,
  },
  allowUnguarded: {
    kind: kinds.toggle,
    group: "Safety",
    flag: "--allow-unguarded",
    about: "With no sandbox, still judge the subjects that run a shell command or delete files",
  },

  jobs: {
    kind: kinds.integer(1, 1024),
    group: "Running",
    flag: "-j, --jobs N",
    about: "How many mutations to judge at once",
    otherwise: "the cores",
  },
  select: {
    kind: kinds.choice("coverage", "description", "all"),
    group: "Running",
    flag: "--select HOW",
    about: "Which tests judge a subject: coverage, description or all",
    otherwise: "coverage",
  },
  confirm: {
    kind: kinds.choice("needed", "all"),
    group: "Running",
    flag: "--confirm WHICH",
    about: "Which findings to confirm against more tests: needed or all",
    otherwise: "needed",
  },
  seed: {
    kind: kinds.integer(0, Number.MAX_SAFE_INTEGER),
    group: "Running",
    flag: "--seed N",
    about: "The seed that orders the tests",
  },
  timeout: {
    kind: kinds.seconds,
    group: "Running",
    flag: "--timeout SECONDS",
    about: "How long a mutation's tests may take",
    otherwise: "from the survey",
  },
  memory: {
    kind: kinds.integer(1, 1024 * 1024),
    group: "Running",
    flag: "--memory MB",
    about: "How much a fork may grow",
    otherwise: "from the survey",
  },
  failFast: { kind: kinds.toggle, group: "Running", flag: "--fail-fast", about: "Stop at the first finding" },
  dryRun: { kind: kinds.toggle, group: "Running", flag: "--dry-run", about: "List the mutations, and run no tests" },
  cache: {
    kind: kinds.toggle,
    group: "Running",
    flag: "--cache",
    about: "Reuse and store verdicts; --no-cache does neither",
    otherwise: "true",
  },

  shard: {
    kind: kinds.share,
    group: "Machines",
    flag: "--shard N/COUNT",
    about: "Judge one share of the mutations, for `changeling merge` to join",
  },
  balance: {
    kind: kinds.text,
    group: "Machines",
    flag: "--balance FILE",
    about: "Balance the shards by the times in an earlier JSON report",
    otherwise: "by count",
  },
  queue: {
    kind: kinds.text,
    group: "Machines",
    flag: "--queue URL",
    about: "Have `changeling work` judge the mutations, through the Redis at this redis:// or rediss:// URL",
  },
  runId: {
    kind: kinds.name,
    group: "Machines",
    flag: "--run-id ID",
    about: "The name of a run on the queue, the same for its coordinator and its workers",
  },
  queueTimeout: {
    kind: kinds.seconds,
    group: "Machines",
    flag: "--queue-timeout SECONDS",
    about: "How long to wait for Redis, a worker or a coordinator",
    otherwise: "60",
  },

  reports: {
    kind: kinds.list,
    group: "Reports",
    flag: "--report FORMAT[:FILE]",
    about: "Write a report, to standard output if no file is named",
    otherwise: "text",
  },
  minScore: {
    kind: kinds.score,
    group: "Reports",
    flag: "--min-score N",
    about: "Pass the gate at this score",
    otherwise: "any finding fails",
  },
  thresholds: { kind: kinds.scores, group: "Reports", about: "The lowest score for each expression or path" },
} as const satisfies Record<Exclude<keyof Config, "root" | "gemfile">, Key>;

export type KeyName = keyof typeof KEYS;

/** What flags or a file say. */
export type Settings = {
  readonly [Name in KeyName]?: (typeof KEYS)[Name]["kind"] extends kinds.Kind<infer T> ? Readonly<T> : never;
};

export const ALL_KEYS = Object.entries(KEYS) as [KeyName, Key][];

/** `ignore_subjects` */
export function nameInFile(name: KeyName): string {
  return name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

/** A key's flags without their dashes, long ones first: `["include", "I"]`. */
export function flagNames({ flag = "" }: Key): string[] {
  const names = [...flag.matchAll(/(?:^| )--?([\w-]+)/g)].map(([, name]) => name!);
  return [...names.filter((name) => name.length > 1), ...names.filter((name) => name.length === 1)];
}
