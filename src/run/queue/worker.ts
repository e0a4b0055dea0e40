import { once } from "node:events";
import { hostname } from "node:os";
import { isAbsolute } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { Config } from "../../config/config.js";
import { RunError } from "../../process/errors.js";
import { identityOf, mismatch, type Identity } from "../identity.js";
import { judgeMutations } from "../judging.js";
import { prepare } from "../prepare.js";
import type { RunEvent, RunOptions, RunState } from "../state.js";
import { Board } from "./board.js";
import type { Manifest } from "./messages.js";
import { Patience } from "./patience.js";
import { Shift } from "./shift.js";

const BEAT_MS = 400;

export interface WorkOptions extends RunOptions {
  /** Whether the config's expressions must be the run's. Otherwise the run's take their place. */
  readonly insist?: boolean;
}

/** Judges batches of a run on the queue until the run ends. Gives what it found, or null if it never got to prepare. */
export async function work(config: Config, options: WorkOptions = {}): Promise<RunState | null> {
  const worker = new Worker({ ...config, failFast: false, dryRun: false }, options);
  await worker.serve();
  return worker.state;
}

class Worker {
  state: RunState | null = null;
  private readonly name = `${hostname()}-${process.pid}-${Math.random().toString(36).slice(2, 6)}`;
  private readonly board: Board;
  private readonly over = new AbortController();
  private shift: Shift | undefined;
  private judging: Promise<void> = Promise.resolve();
  private beat = 0;
  /** Whether it has all that it needs from the coordinator to begin. */
  private isUnderWay = false;

  constructor(
    private readonly config: Config,
    private readonly options: WorkOptions,
  ) {
    this.board = new Board(config, (text) => this.wait(text));
  }

  async serve(): Promise<void> {
    const { board, over, options } = this;
    const ended = once(over.signal, "abort");
    let left: string | undefined;
    options.signal?.addEventListener("abort", () => over.abort(), { signal: over.signal });
    if (options.signal?.aborted) over.abort();
    try {
      await board.link.guard(Promise.race([this.join().then(() => ended), ended]));
    } catch (error) {
      left = (error as Error).message.split("\n")[0]!;
      throw error;
    } finally {
      over.abort();
      const closing = board.link.close(async () => {
        await this.shift?.close();
        await board.show(this.name, left ? { beat: this.beat, jobs: [], left } : null);
      });
      await Promise.all([closing, this.judging.catch(() => {})]);
    }
  }

  private async join(): Promise<void> {
    const { signal } = this.over;
    const { selection, identity: theirs } = await this.manifest();
    const config = {
      ...this.config,
      ...selection,
      ...(this.options.insist && { expressions: this.config.expressions }),
    };
    const identity = await identityOf(config);
    this.check(identity, theirs);
    this.keepInTouch(identity);

    const expressions = config.since ? await this.changedFiles() : config.expressions;
    this.isUnderWay = true;
    const state = await prepare({ ...config, expressions, since: null }, signal);
    if (signal.aborted) return;
    const shift = (this.shift = new Shift(this.board, (this.state = state), this.name));
    const onEvent = (event: RunEvent): void => {
      shift.hear(event);
      this.options.onEvent?.(event);
    };
    onEvent({ type: "start", state });
    await (this.judging = judgeMutations(state, shift.intake, { onEvent, signal }));
    // The cache had every verdict.
    if (!signal.aborted) shift.open();
  }

  private async manifest(): Promise<Manifest> {
    const { board, config } = this;
    for (let patience: Patience | undefined, told = false; ; await delay(BEAT_MS / 2, null, this.over)) {
      const { manifest } = await board.standing();
      if (manifest) return manifest;
      patience ??= new Patience(config.queueTimeout);
      if (patience.isOver()) throw this.noCoordinator();
      if (!told) this.wait(`Waiting up to ${config.queueTimeout} s for the run ${board.runId} at ${board.link.label}`);
      told = true;
    }
  }

  private async changedFiles(): Promise<string[]> {
    for (; ; await delay(BEAT_MS / 2, null, this.over)) {
      const files = await this.board.files();
      // As a path, even if it looks like a constant.
      if (files) return files.map((file) => (isAbsolute(file) ? file : `./${file}`));
    }
  }

  /** Without a coordinator, a worker goes on for as long as there are batches. */
  private keepInTouch(identity: Identity): void {
    const { board } = this;
    const patience = new Patience(this.config.queueTimeout);
    let heard: string | null = null;
    board.link.repeat(BEAT_MS, async () => {
      await board.show(this.name, { beat: ++this.beat, jobs: this.shift?.jobs ?? [] });
      const { manifest, beat, ended } = await board.standing();
      if (manifest) this.check(identity, manifest.identity);
      if (ended) return this.over.abort();
      if (beat !== heard || (this.isUnderWay && !this.shift?.isIdle)) patience.renew();
      if (patience.isOver()) throw this.noCoordinator();
      heard = beat;
    });
  }

  private check(ours: Identity, theirs: Identity): void {
    const cause = mismatch(ours, theirs);
    if (!cause) return;
    const remedy = "Give both the same commit, the same config and flags, and the same versions.";
    throw new RunError(
      `This worker and the coordinator of the run ${this.board.runId} do not match: ${cause}.\n${remedy}`,
    );
  }

  private noCoordinator(): RunError {
    const remedy = "Start `changeling run` with the same --queue and --run-id, or wait longer with --queue-timeout.";
    return new RunError(
      `No coordinator of the run ${this.board.runId} was heard of for ${this.config.queueTimeout} s.\n${remedy}`,
    );
  }

  private wait(text: string): void {
    this.options.onEvent?.({ type: "status", text, waits: true });
  }
}
