import { EXIT } from "../support/errors.js";
import { warn } from "../report/messages.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/**
 * Under a wrapper such as npx, one Ctrl-C arrives twice: from the terminal and from the wrapper. Signals this close
 * together count as one.
 */
const SAME_SIGNAL_MS = 500;

/** Ctrl-C or SIGTERM aborts the signal, so that `work` can end with what it knows. A second one exits at once. */
export async function interruptible(work: (signal: AbortSignal) => Promise<number>): Promise<number> {
  const controller = new AbortController();
  let first: number | undefined;
  const interrupt = (): void => {
    first ??= performance.now();
    if (performance.now() - first > SAME_SIGNAL_MS) process.exit(EXIT.interrupted);
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    const exitCode = await work(controller.signal);
    return controller.signal.aborted ? EXIT.interrupted : exitCode;
  } catch (error) {
    // A terminal sends Ctrl-C to our child processes too. Their death can raise an error before our own signal arrives,
    // so we wait a moment for it.
    await new Promise((resolve) => setTimeout(resolve, 10));
    if (!controller.signal.aborted) throw error;
    warn("Interrupted.");
    return EXIT.interrupted;
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}
