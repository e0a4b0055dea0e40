import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import type { Config } from "../../config/config.js";
import { RunError } from "../../support/errors.js";
import { identityOf, mismatch } from "../identity.js";
import { isNewFinding } from "../../engine/pipeline.js";
import type { RunEvent, RunOptions, RunState } from "../../engine/state.js";
import { QueueStore, EXPIRY_SECONDS } from "./store.js";
import { VerdictCollector } from "./collector.js";
import type { Manifest } from "./messages.js";
import { WaitTimer } from "./wait-timer.js";
import { LiveWorkers } from "./live-workers.js";

const BEAT_MS = 500;
const POLL_MS = 50;

type Judging = (state: RunState) => Promise<void>;

/** Runs `flow`, and has the workers judge for it. The run is announced first, so they prepare while we do. */
export async function coordinate(
  config: Config,
  options: RunOptions,
  flow: (judge: Judging) => Promise<RunState>,
): Promise<RunState> {
  const { expressions, ignoreSubjects, since } = config;
  const selection = { expressions: [...expressions], ignoreSubjects: [...ignoreSubjects], since };
  const coordinator = new Coordinator(config, { identity: await identityOf(config), selection }, options);
  let parting = async (): Promise<void> => {};
  try {
    await coordinator.unlessInterrupted(coordinator.open());
    // What cannot be prepared, such as a misspelt expression, must not use up the ID.
    parting = () => coordinator.withdraw();
    const state = await flow((prepared) => {
      parting = async () => {};
      return coordinator.judge(prepared);
    });
    // An interrupted run stays open, to be resumed.
    parting = state.stopped === "interrupt" ? async () => {} : () => coordinator.store.end();
    return state;
  } finally {
    await coordinator.store.connection.close(parting);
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
  private isAmiss = true;
  private status = "";

  constructor(
    private readonly config: Config,
    private readonly manifest: Manifest,
    private readonly options: RunOptions,
  ) {
    this.store = new QueueStore(config, (text) => this.say(text, true));
    const { signal = new AbortController().signal } = options;
    this.interrupted = signal.aborted ? Promise.resolve() : once(signal, "abort");
  }

  async unlessInterrupted(work: Promise<void>): Promise<void> {
    await Promise.race([this.store.connection.guard(work), this.interrupted]);
  }

  async open(): Promise<void> {
    this.isNew = await this.announce();
    this.store.connection.repeat(BEAT_MS, async () => {
      if (await this.announce()) this.isAmiss = true;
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
    const { standing, wasMissing } = await this.store.announce(this.manifest);
    const cause = mismatch(this.manifest.identity, standing.identity);
    if (cause) {
      throw new RunError(
        `The run ${this.store.runId} on this queue is another one than this: ${cause}.\nUse a new --run-id.`,
      );
    }
    await this.store.beat();
    return wasMissing;
  }

  /** It reads all results from the start, so a coordinator that is started again resumes. */
  private async collect(state: RunState, collector: VerdictCollector, liveWorkers: LiveWorkers): Promise<void> {
    const { store } = this;
    const [alone, round, renewal] = [this.config.queueTimeout, BEAT_MS / 1000, EXPIRY_SECONDS / 24].map(
      (it) => new WaitTimer(it),
    ) as [WaitTimer, WaitTimer, WaitTimer];
    while (collector.open.size > 0 && !state.stopped) {
      const heard = await this.hear(state, collector);
      if (heard || store.connection.trouble) alone.renew();
      if (round.isOver()) {
        round.renew();
        this.lookAround(liveWorkers.update(await store.presences()), liveWorkers, alone, collector);
        // A worker that stops early, or a Redis that comes back with old data, leaves mutations that are in no batch.
        this.isAmiss ||= renewal.isOver() || (await store.waitingBatches()) === 0;
      }
      if (heard) continue;
      if (this.isAmiss) {
        this.isAmiss = false;
        renewal.renew();
        if (this.config.since) await store.narrowTo(filesOf(state));
        await store.enqueue(collector.openBatches());
      }
      await delay(POLL_MS);
    }
  }

  /** Whether there were results. Those that come without a suite, which Redis has lost, are asked for again. */
  private async hear(state: RunState, collector: VerdictCollector): Promise<boolean> {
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

  private lookAround(
    { living, stirred }: ReturnType<LiveWorkers["update"]>,
    liveWorkers: LiveWorkers,
    alone: WaitTimer,
    collector: VerdictCollector,
  ): void {
    const { queueTimeout } = this.config;
    const { runId, connection } = this.store;
    if (stirred) alone.renew();
    if (alone.isOver()) {
      throw new RunError(
        [
          `No worker took part in the run ${runId} for ${queueTimeout} s. Mutations left to judge: ${collector.open.size}.`,
          ...(liveWorkers.lastWords ? [`The last one to give up was ${liveWorkers.lastWords}`] : []),
          "Start `changeling work` with the same --queue and --run-id. Running this command again resumes the run.",
        ].join("\n"),
      );
    }
    const workers = `${living} ${living === 1 ? "worker" : "workers"}`;
    if (living > 0) this.say(collector.knowsSuite ? `Judging on ${workers}` : `Booting ${workers}`, false);
    else if (alone.isOver(1.5))
      this.say(`Waiting up to ${queueTimeout} s for a worker of the run ${runId} at ${connection.label}`, true);
  }

  private say(text: string, waits: boolean): void {
    if (text !== this.status) this.options.onEvent?.({ type: "status", text, waits });
    this.status = text;
  }
}
