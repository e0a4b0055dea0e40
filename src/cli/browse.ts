import type { Argv } from "yargs";
import { findRoot } from "../config/root.js";
import { EXIT, UsageError } from "../support/errors.js";
import { interruptible } from "./interrupt.js";

export function options(yargs: Argv): Argv<unknown> {
  return yargs
    .positional("file", { type: "string", describe: "A JSON report (default: the last run)" })
    .example("$0 browse", "Go through the findings of the last run; ? lists the keys")
    .example("$0 browse mutations.json", "Open a report from CI");
}

export async function handler({ file }: { file?: string }): Promise<number> {
  const root = findRoot(process.cwd());
  const { lastRun, runIn } = await import("../report/last-run.js");
  const { report, settings } = await (file === undefined ? lastRun(root) : runIn(file));
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    const remedy = `\`changeling merge ${file ?? ".changeling/last-run.json"}\` prints the report as text.`;
    throw new UsageError(`\`changeling browse\` needs a terminal. ${remedy}`);
  }

  const { browse } = await import("../commands/browse/session.js");
  return interruptible(async (signal) => {
    await browse(report, {
      root,
      signal,
      isLastRun: file === undefined,
      config: async () => ({ ...(await (await import("../config/load.js")).loadConfig({}, root)), ...settings }),
    });
    return EXIT.passed;
  });
}
