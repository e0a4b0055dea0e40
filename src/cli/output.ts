import { ChangelingError, EXIT, type ExitCode } from "../process/errors.js";

/** Text from a user's files or arguments, with its control characters made visible: they would drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function warn(warning: string): void {
  process.stderr.write(`${printable(warning)}\n`);
}

/** Says what went wrong, and gives the exit code for it. */
export function reportError(error: unknown): ExitCode {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof ChangelingError) warn(message.replaceAll("\r\n", "\n"));
  else if (error instanceof Error && "syscall" in error) warn(`The system refused an operation: ${message}`);
  else warn(`Changeling failed unexpectedly: ${message}\nRun again with CHANGELING_DEBUG=1 for a trace to report.`);

  if (process.env["CHANGELING_DEBUG"] && error instanceof Error) warn(error.stack ?? "");
  return error instanceof ChangelingError ? error.exitCode : EXIT.untrustworthy;
}
