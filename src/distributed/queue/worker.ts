import { once } from "node:events";
import { hostname } from "node:os";
import { isAbsolute } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { Config } from "../../config/config.js";
import { RunError } from "../../support/errors.js";
import { identityOf, mismatch } from "../identity.js";
import { judgeMutations } from "../../engine/judge.js";
import { prepare } from "../../engine/prepare.js";
import type { Identity, RunEvent, RunOptions, RunState } from "../../engine/state.js";
import { QueueStore } from "./store.js";
import type { Manifest } from "./messages.js";
import { WaitTimer } from "./wait-timer.js";
import { QueueConsumer } from "./consumer.js";

const BEAT_MS = 400;

export interface WorkOptions extends RunOptions {
  /** If true, the config's expressions must match the run's. Otherwise the worker uses the run's. */
  readonly insist?: boolean;
}

/** Judges batches of a run on the queue until the run ends. Returns its state, or null if it never made mutations. */
export async function work(config: Config, options: WorkOptions = {}): Promise<RunState | null> {
  const worker = new Worker({ ...config, failFast: false, dryRun: false }, options);
  await worker.serve();
  return worker.state;
}

class Worker {
  state: RunState | null = null;
  private readonly name = `${hostname()}-${process.pid}-${Math.random().toString(36).slice(2, 6)}`;
  private readonly store: QueueStore;
  private readonly stopping = new AbortController();
  private consumer: QueueConsumer | undefined;
  private judging: Promise<void> = Promise.resolve();
  private beat = 0;
  /** Whether it has all that it needs from the coordinator to begin. */
  private isUnderWay = false;

  constructor(
    private readonly config: Config,
    private readonly options: WorkOptions,
  ) {
    this.store = new QueueStore(config, (text) => this.wait(text));
  }

  async serve(): Promise<void> {
    const { store, stopping, options } = this;
    const ended = once(stopping.signal, "abort");
    let left: string | undefined;
    options.signal?.addEventListener("abort", () => stopping.abort(), { signal: stopping.signal });
    if (options.signal?.aborted) stopping.abort();
    try {
      await store.connection.guard(Promise.race([this.join().then(() => ended), ended]));
    } catch (error) {
      left = (error as Error).message.split("\n")[0]!;
      throw error;
    } finally {
      stopping.abort();
      const closing = store.connection.close(async () => {
        await this.consumer?.close();
        await store.show(this.name, left ? { beat: this.beat, jobs: [], left } : null);
      });
      await Promise.all([closing, this.judging.catch(() => {})]);
    }
  }

  private async join(): Promise<void> {
    const { signal } = this.stopping;
    const { selection, identity: theirs } = await this.manifest();
    const config = {
      ...this.config,
      ...selection,
      ...(this.options.insist && { expressions: this.config.expressions }),
    };
    const identity = await identityOf(config);
    this.check(identity, theirs);
    this.startHeartbeat(identity);

    const expressions = config.since ? await this.changedFiles() : config.expressions;
    this.isUnderWay = true;
    const state = await prepare({ ...config, expressions, since: null, lines: false }, signal);
    if (signal.aborted) return;
    const consumer = (this.consumer = new QueueConsumer(this.store, (this.state = state), this.name));
    const onEvent = (event: RunEvent): void => {
      consumer.onEvent(event);
      this.options.onEvent?.(event);
    };
    onEvent({ type: "start", state });
    await (this.judging = judgeMutations(state, consumer.schedule, { onEvent, signal }));
    // If the cache had every verdict, no judging phase began, and so the consumer is not open yet.
    if (!signal.aborted) consumer.open();
  }

  private async manifest(): Promise<Manifest> {
    const { store, config } = this;
    for (let waitTimer: WaitTimer | undefined, hasWarned = false; ; await delay(BEAT_MS / 2, null, this.stopping)) {
      const { manifest } = await store.standing();
      if (manifest) return manifest;
      waitTimer ??= new WaitTimer(config.queueTimeout);
      if (waitTimer.isOver()) throw this.noCoordinator();
      if (!hasWarned)
        this.wait(`Waiting up to ${config.queueTimeout} s for the run ${store.runId} at ${store.connection.label}`);
      hasWarned = true;
    }
  }

  private async changedFiles(): Promise<string[]> {
    for (; ; await delay(BEAT_MS / 2, null, this.stopping)) {
      const files = await this.store.files();
      // A file name can look like a constant. With `./` ahead of it, it is always read as a path.
      if (files) return files.map((file) => (isAbsolute(file) ? file : `./${file}`));
    }
  }

  /** If the coordinator goes silent, the worker carries on while it has batches. It gives up only once it is idle. */
  private startHeartbeat(identity: Identity): void {
    const { store } = this;
    const waitTimer = new WaitTimer(this.config.queueTimeout);
    let lastBeat: string | null = null;
    store.connection.repeat(BEAT_MS, async () => {
      await store.show(this.name, { beat: ++this.beat, jobs: this.consumer?.jobs ?? [] });
      const { manifest, beat, ended } = await store.standing();
      if (manifest) this.check(identity, manifest.identity);
      if (ended) return this.stopping.abort();
      if (beat !== lastBeat || (this.isUnderWay && !this.consumer?.isIdle)) waitTimer.renew();
      if (waitTimer.isOver()) throw this.noCoordinator();
      lastBeat = beat;
    });
  }

  private check(ours: Identity, theirs: Identity): void {
    const cause = mismatch(ours, theirs);
    if (!cause) return;
    const remedy = "Give both the same commit, the same config and flags, and the same versions.";
    throw new RunError(
      `This worker and the coordinator of the run ${this.store.runId} do not match: ${cause}.\n${remedy}`,
    );
  }

  private noCoordinator(): RunError {
    const remedy = "Start `changeling run` with the same --queue and --run-id, or wait longer with --queue-timeout.";
    return new RunError(
      `No coordinator of the run ${this.store.runId} was heard of for ${this.config.queueTimeout} s.\n${remedy}`,
    );
  }

  private wait(text: string): void {
    this.options.onEvent?.({ type: "status", text, waits: true });
  }
}
