import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import type { Config } from "../../config/config.js";
import { RunError } from "../../support/errors.js";
import { identityOf, mismatch } from "../identity.js";
import { isNewFinding } from "../../engine/judge.js";
import type { RunEvent, RunOptions, RunState } from "../../engine/state.js";
import { QueueStore, EXPIRY_SECONDS } from "./store.js";
import { VerdictCollector } from "./collector.js";
import type { Manifest } from "./messages.js";
import { WaitTimer } from "./wait-timer.js";
import { LiveWorkers } from "./live-workers.js";

const BEAT_MS = 500;
const POLL_MS = 50;

type Judging = (state: RunState) => Promise<void>;

/** Runs `flow`, and has the workers judge its mutations. The run is announced first, so they prepare while we do. */
export async function coordinate(
  config: Config,
  options: RunOptions,
  flow: (judge: Judging) => Promise<RunState>,
): Promise<RunState> {
  const { expressions, ignoreSubjects, since } = config;
  const selection = { expressions: [...expressions], ignoreSubjects: [...ignoreSubjects], since };
  const coordinator = new Coordinator(config, { identity: await identityOf(config), selection }, options);
  let beforeClose = async (): Promise<void> => {};
  try {
    await coordinator.unlessInterrupted(coordinator.open());
    // Preparing can fail, as with a misspelt expression. We then withdraw the run, so that its ID can be used again.
    beforeClose = () => coordinator.withdraw();
    const state = await flow((prepared) => {
      beforeClose = async () => {};
      return coordinator.judge(prepared);
    });
    // An interrupted run stays open, to be resumed.
    beforeClose = state.stopped === "interrupt" ? async () => {} : () => coordinator.store.end();
    return state;
  } finally {
    await coordinator.store.connection.close(beforeClose);
  }
}

function filesOf({ subjects }: RunState): string[] {
  return [...new Set(subjects.map(({ subject }) => subject.file.source.path))];
}

class Coordinator {
  readonly store: QueueStore;
  private readonly interrupted: Promise<unknown>;
  private isNew = false;
  /** Whether the queue may lack batches that it should have. */
  private mustEnqueue = true;
  private status = "";

  constructor(
    private readonly config: Config,
    private readonly manifest: Manifest,
    private readonly options: RunOptions,
  ) {
    this.store = new QueueStore(config, (text) => this.showStatus(text, true));
    const { signal = new AbortController().signal } = options;
    this.interrupted = signal.aborted ? Promise.resolve() : once(signal, "abort");
  }

  async unlessInterrupted(work: Promise<void>): Promise<void> {
    await Promise.race([this.store.connection.guard(work), this.interrupted]);
  }

  async open(): Promise<void> {
    this.isNew = await this.announce();
    this.store.connection.repeat(BEAT_MS, async () => {
      if (await this.announce()) this.mustEnqueue = true;
    });
  }

  async withdraw(): Promise<void> {
    if (this.isNew) await this.store.withdraw();
  }

  async judge(state: RunState): Promise<void> {
    const emit = (event: RunEvent): void => {
      this.options.onEvent?.(event);
      if (this.config.failFast && isNewFinding(event, this.options)) state.stopped ??= "fail-fast";
    };
    const collector = new VerdictCollector(state, emit);
    await this.unlessInterrupted(this.collect(state, collector, new LiveWorkers(collector.tasks, emit)));
    if (this.options.signal?.aborted) state.stopped ??= "interrupt";
  }

  private async announce(): Promise<boolean> {
    const { stored, wasMissing } = await this.store.announce(this.manifest);
    const cause = mismatch(this.manifest.identity, stored.identity);
    if (cause) {
      throw new RunError(
        `The run ${this.store.runId} on this queue is another one than this: ${cause}.\nUse a new --run-id.`,
      );
    }
    await this.store.beat();
    return wasMissing;
  }

  /** This reads all results from the start of the run, so a coordinator that is restarted resumes where it was. */
  private async collect(state: RunState, collector: VerdictCollector, liveWorkers: LiveWorkers): Promise<void> {
    const { store } = this;
    const workerSilence = new WaitTimer(this.config.queueTimeout);
    const workerCheck = new WaitTimer(BEAT_MS / 1000);
    const renewal = new WaitTimer(EXPIRY_SECONDS / 24);
    while (collector.open.size > 0 && !state.stopped) {
      const gotResults = await this.readResults(state, collector);
      if (gotResults || store.connection.trouble) workerSilence.renew();
      if (workerCheck.isOver()) {
        workerCheck.renew();
        this.checkWorkers(liveWorkers.update(await store.presences()), liveWorkers, workerSilence, collector);
        // If a worker stops early, or Redis comes back with old data, some mutations are left in no batch.
        this.mustEnqueue ||= renewal.isOver() || (await store.waitingBatches()) === 0;
      }
      if (gotResults) continue;
      if (this.mustEnqueue) {
        this.mustEnqueue = false;
        renewal.renew();
        if (this.config.since) await store.setFiles(filesOf(state));
        await store.enqueue(collector.openBatches());
      }
      await delay(POLL_MS);
    }
  }

  /**
   * Returns whether there were new results. If Redis has lost the list of tests, results cannot be read. We drop them,
   * and their mutations are enqueued again.
   */
  private async readResults(state: RunState, collector: VerdictCollector): Promise<boolean> {
    const all = await this.store.read();
    if (all.length > 0 && !collector.knowsSuite) {
      const suite = await this.store.suite();
      if (!suite) return true;
      collector.learn(suite);
      this.options.onEvent?.({ type: "phase", phase: "judge" });
    }
    for (const results of all) if (!state.stopped) collector.take(results);
    return all.length > 0;
  }

  private checkWorkers(
    { living, anyBeat }: ReturnType<LiveWorkers["update"]>,
    liveWorkers: LiveWorkers,
    workerSilence: WaitTimer,
    collector: VerdictCollector,
  ): void {
    const { queueTimeout } = this.config;
    const { runId, connection } = this.store;
    if (anyBeat) workerSilence.renew();
    if (workerSilence.isOver()) {
      throw new RunError(
        [
          `No worker took part in the run ${runId} for ${queueTimeout} s. Mutations left to judge: ${collector.open.size}.`,
          ...(liveWorkers.lastFailure ? [`The last one to give up was ${liveWorkers.lastFailure}`] : []),
          "Start `changeling work` with the same --queue and --run-id. Running this command again resumes the run.",
        ].join("\n"),
      );
    }
    const workers = `${living} ${living === 1 ? "worker" : "workers"}`;
    if (living > 0) this.showStatus(collector.knowsSuite ? `Judging on ${workers}` : `Booting ${workers}`, false);
    else if (workerSilence.isOver(1.5))
      this.showStatus(`Waiting up to ${queueTimeout} s for a worker of the run ${runId} at ${connection.label}`, true);
  }

  private showStatus(text: string, waits: boolean): void {
    if (text !== this.status) this.options.onEvent?.({ type: "status", text, waits });
    this.status = text;
  }
}
