import { EXIT, type ExitCode } from "../support/errors.js";

export const EXIT_MEANINGS: Record<ExitCode, string> = {
  [EXIT.passed]: "The gate passed, or the command did its work.",
  [EXIT.failed]: "The gate failed: there is a new finding. If you set a lowest score, the score is also below that.",
  [EXIT.usage]: "There is a mistake in the flags or the config, or a syntax error in the code to mutate.",
  [EXIT.untrustworthy]:
    "There is no result to trust: the project did not load, a test fails, or a mutation is unjudged.",
  [EXIT.interrupted]: "The command was interrupted, as by Ctrl-C.",
};

export function exitCodesHelp(): string {
  const lines = Object.entries(EXIT_MEANINGS).map(([code, meaning]) => `${code}: ${meaning}`);
  return ["Exit codes:", ...lines].join("\n");
}
