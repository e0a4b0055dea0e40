export const EXIT = { passed: 0, failed: 1, usage: 2, untrustworthy: 3, interrupted: 130 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** An error whose message is for the user: it names the cause and the next step, and is shown without a stack trace. */
export class ChangelingError extends Error {
  constructor(
    message: string,
    /** The code that the command would exit with. */
    readonly exitCode: ExitCode,
  ) {
    super(message);
    this.name = new.target.name;
  }
}

/** Wrong usage, config or syntax. */
export class UsageError extends ChangelingError {
  constructor(message: string) {
    super(message, EXIT.usage);
  }
}

/** No trustworthy result: the project did not load, or has no tests. */
export class RunError extends ChangelingError {
  constructor(message: string) {
    super(message, EXIT.untrustworthy);
  }
}
