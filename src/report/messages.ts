import { stripVTControlCharacters } from "node:util";
import { ChangelingError, EXIT, type ExitCode } from "../support/errors.js";
import { printable } from "../ruby/excerpt.js";

/** Writes to standard error. The text may quote a user's files, so escapes and control characters are made harmless. */
export function warn(warning: string): void {
  const lines = stripVTControlCharacters(warning).split(/\r?\n/).map(printable);
  process.stderr.write(`${lines.join("\n")}\n`);
}

/** Says what went wrong, and gives the exit code for it. */
export function reportError(error: unknown): ExitCode {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof ChangelingError) warn(message);
  else if (error instanceof Error && "syscall" in error) warn(`The system refused an operation: ${message}`);
  else warn(`Changeling failed unexpectedly: ${message}\nRun again with CHANGELING_DEBUG=1 for a trace to report.`);

  if (process.env["CHANGELING_DEBUG"] && error instanceof Error) warn(error.stack ?? "");
  return error instanceof ChangelingError ? error.exitCode : EXIT.untrustworthy;
}
