import type { Config } from "../../config/config.js";
import { Standby } from "../../engine/workers/standby.js";
import { EXIT, type ExitCode } from "../../support/errors.js";
import { reportError, warn } from "../../report/messages.js";
import { runAndReport } from "../run/run.js";
import { onEachSave } from "./saves.js";

/** Runs now and after each save, until interrupted. Each run reloads the config, which the save may have changed. */
export async function watchAndReport(
  config: Config,
  reloadConfig: () => Promise<Config>,
  interrupt: AbortSignal,
): Promise<ExitCode> {
  const standby = new Standby();
  await onEachSave(config, interrupt, async (saved, signal) => {
    if (saved.length > 0) warn(`\nSaved ${saved[0]}${saved.length > 1 ? ` and ${saved.length - 1} more` : ""}.\n`);
    // A run can fail because a file is half written. We print the error and keep watching.
    await reloadConfig()
      .then((current) => runAndReport(current, signal, standby))
      .catch(reportError);
    if (signal.aborted) return;
    standby.begin();
    warn("Watching for saves. Ctrl-C ends it.");
  }).finally(() => standby.close());
  return EXIT.passed;
}
