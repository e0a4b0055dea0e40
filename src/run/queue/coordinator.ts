import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import type { Config } from "../../config/config.js";
import { RunError } from "../../process/errors.js";
import { identityOf, mismatch } from "../identity.js";
import { isNewFinding } from "../judging.js";
import type { RunEvent, RunOptions, RunState } from "../state.js";
import { Board, EXPIRY_SECONDS } from "./board.js";
import { Ledger } from "./ledger.js";
import type { Manifest } from "./messages.js";
import { Patience } from "./patience.js";
import { Roster } from "./roster.js";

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
    parting = state.stopped === "interrupt" ? async () => {} : () => coordinator.board.end();
    return state;
  } finally {
    await coordinator.board.link.close(parting);
  }
}

function filesOf({ subjects }: RunState): string[] {
  return [...new Set(subjects.map(({ subject }) => subject.file.source.path))];
}

class Coordinator {
  readonly board: Board;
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
    this.board = new Board(config, (text) => this.say(text, true));
    const { signal = new AbortController().signal } = options;
    this.interrupted = signal.aborted ? Promise.resolve() : once(signal, "abort");
  }

  async unlessInterrupted(work: Promise<void>): Promise<void> {
    await Promise.race([this.board.link.guard(work), this.interrupted]);
  }

  async open(): Promise<void> {
    this.isNew = await this.announce();
    this.board.link.repeat(BEAT_MS, async () => {
      if (await this.announce()) this.isAmiss = true;
    });
  }

  async withdraw(): Promise<void> {
    if (this.isNew) await this.board.withdraw();
  }

  async judge(state: RunState): Promise<void> {
    const emit = (event: RunEvent): void => {
      this.options.onEvent?.(event);
      if (this.config.failFast && isNewFinding(event, this.options)) state.stopped ??= "fail-fast";
    };
    const ledger = new Ledger(state, emit);
    await this.unlessInterrupted(this.collect(state, ledger, new Roster(ledger.tasks, emit)));
    if (this.options.signal?.aborted) state.stopped ??= "interrupt";
  }

  private async announce(): Promise<boolean> {
    const { standing, wasMissing } = await this.board.announce(this.manifest);
    const cause = mismatch(this.manifest.identity, standing.identity);
    if (cause) {
      throw new RunError(
        `The run ${this.board.runId} on this queue is another one than this: ${cause}.\nUse a new --run-id.`,
      );
    }
    await this.board.beat();
    return wasMissing;
  }

  /** It reads all results from the start, so a coordinator that is started again resumes. */
  private async collect(state: RunState, ledger: Ledger, roster: Roster): Promise<void> {
    const { board } = this;
    const [alone, round, renewal] = [this.config.queueTimeout, BEAT_MS / 1000, EXPIRY_SECONDS / 24].map(
      (it) => new Patience(it),
    ) as [Patience, Patience, Patience];
    while (ledger.open.size > 0 && !state.stopped) {
      const heard = await this.hear(state, ledger);
      if (heard || board.link.trouble) alone.renew();
      if (round.isOver()) {
        round.renew();
        this.lookAround(roster.update(await board.presences()), roster, alone, ledger);
        // A worker that stops early, or a Redis that comes back with old data, leaves mutations that are in no batch.
        this.isAmiss ||= renewal.isOver() || (await board.waitingBatches()) === 0;
      }
      if (heard) continue;
      if (this.isAmiss) {
        this.isAmiss = false;
        renewal.renew();
        if (this.config.since) await board.narrowTo(filesOf(state));
        await board.enqueue(ledger.openBatches());
      }
      await delay(POLL_MS);
    }
  }

  /** Whether there were results. Those that come without a suite, which Redis has lost, are asked for again. */
  private async hear(state: RunState, ledger: Ledger): Promise<boolean> {
    const all = await this.board.read();
    if (all.length > 0 && !ledger.knowsSuite) {
      const suite = await this.board.suite();
      if (!suite) return true;
      ledger.learn(suite);
      this.options.onEvent?.({ type: "phase", phase: "judge" });
    }
    for (const results of all) if (!state.stopped) ledger.take(results);
    return all.length > 0;
  }

  private lookAround(
    { living, stirred }: ReturnType<Roster["update"]>,
    roster: Roster,
    alone: Patience,
    ledger: Ledger,
  ): void {
    const { queueTimeout } = this.config;
    const { runId, link } = this.board;
    if (stirred) alone.renew();
    if (alone.isOver()) {
      throw new RunError(
        [
          `No worker took part in the run ${runId} for ${queueTimeout} s. Mutations left to judge: ${ledger.open.size}.`,
          ...(roster.lastWords ? [`The last one to give up was ${roster.lastWords}`] : []),
          "Start `changeling work` with the same --queue and --run-id. Running this command again resumes the run.",
        ].join("\n"),
      );
    }
    const workers = `${living} ${living === 1 ? "worker" : "workers"}`;
    if (living > 0) this.say(ledger.knowsSuite ? `Judging on ${workers}` : `Booting ${workers}`, false);
    else if (alone.isOver(1.5))
      this.say(`Waiting up to ${queueTimeout} s for a worker of the run ${runId} at ${link.label}`, true);
  }

  private say(text: string, waits: boolean): void {
    if (text !== this.status) this.options.onEvent?.({ type: "status", text, waits });
    this.status = text;
  }
}
