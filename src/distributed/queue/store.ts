import { Queue, Worker } from "bullmq";
import type { ChainableCommander } from "ioredis";
import type { Config } from "../../config/config.js";
import { UsageError } from "../../support/errors.js";
import { RedisConnection } from "./connection.js";
import { Batch, decode, Files, Manifest, Presence, Results, Suite } from "./messages.js";

/** Every key expires this long after its last use. */
export const EXPIRY_SECONDS = 24 * 60 * 60;
const QUEUE = "batches";
const BATCHES_AT_ONCE = 200;
const RESULTS_AT_ONCE = 200;

type Commands = (transaction: ChainableCommander) => ChainableCommander;

/** What a worker needs to know of the run. `beat` keeps changing for as long as a coordinator is alive. */
export interface RunStatus {
  readonly manifest: Manifest | null;
  readonly beat: string | null;
  readonly ended: boolean;
}

/**
 * One run's keys in Redis, all under `changeling:{ID}:`. `run` is a hash with the manifest and the suite, `workers` is
 * a hash of heartbeats, `results` is a stream, and `batches:*` belong to BullMQ.
 */
export class QueueStore {
  readonly connection: RedisConnection;
  readonly runId: string;
  private readonly prefix: string;
  private readonly keys: Record<"run" | "workers" | "results", string>;
  private readonly queue: Queue;
  private cursor = "0";

  constructor(
    private readonly config: Pick<Config, "queue" | "runId" | "queueTimeout">,
    onTrouble: (text: string) => void,
  ) {
    if (!config.queue || !config.runId) {
      throw new UsageError("A run on a queue needs both --queue URL and --run-id ID, the same on every machine.");
    }
    this.connection = new RedisConnection(config.queue, config.queueTimeout, onTrouble);
    this.runId = config.runId;
    this.prefix = `changeling:{${encodeURIComponent(config.runId)}}`;
    this.keys = { run: `${this.prefix}:run`, workers: `${this.prefix}:workers`, results: `${this.prefix}:results` };
    const defaultJobOptions = { removeOnComplete: true, removeOnFail: true };
    // With `skipMetasUpdate`, a worker that finds no run leaves no key behind.
    this.queue = new Queue(QUEUE, { ...this.bullOptions(), defaultJobOptions, skipMetasUpdate: true });
    this.queue.on("error", () => {}); // RedisConnection gets the same errors, and handles them.
  }

  /**
   * Stores the manifest unless there is one, and returns the stored one. `wasMissing` is true for a new run, and after
   * Redis has lost its data.
   */
  async announce(manifest: Manifest): Promise<{ stored: Manifest; wasMissing: boolean }> {
    const { run } = this.keys;
    const [added, text] = await this.write((it) =>
      it.hsetnx(run, "manifest", JSON.stringify(manifest)).hget(run, "manifest"),
    );
    return { stored: decode(Manifest, text), wasMissing: added === 1 };
  }

  /** Stores the files that `--since` selected. Workers then need no git history, and mutate no other file. */
  async setFiles(files: readonly string[]): Promise<void> {
    await this.write((it) => it.hset(this.keys.run, "files", JSON.stringify(files)));
  }

  async files(): Promise<string[] | null> {
    const text = await this.connection.redis.hget(this.keys.run, "files");
    return text ? decode(Files, text) : null;
  }

  async beat(): Promise<void> {
    await this.write((it) => it.hincrby(this.keys.run, "beat", 1).hdel(this.keys.run, "ended"));
  }

  async standing(): Promise<RunStatus> {
    const [manifest, beat = null, ended] = await this.connection.redis.hmget(
      this.keys.run,
      "manifest",
      "beat",
      "ended",
    );
    return { manifest: manifest ? decode(Manifest, manifest) : null, beat, ended: Boolean(ended) };
  }

  /** Marks the run as ended. The verdicts stay until they expire, so that the reports can be made again. */
  async end(): Promise<void> {
    await this.write((it) => it.hset(this.keys.run, "ended", 1));
    await this.queue.obliterate({ force: true });
  }

  async withdraw(): Promise<void> {
    await this.connection.redis.del(this.keys.run);
  }

  /** Adds the batches that are not there yet. */
  async enqueue(batches: readonly (readonly [id: string, names: readonly string[]])[]): Promise<void> {
    for (let start = 0; start < batches.length; start += BATCHES_AT_ONCE) {
      const some = batches.slice(start, start + BATCHES_AT_ONCE);
      const jobs = some.map(([jobId, data]) => ({ name: "judge", data, opts: { jobId } }));
      await this.connection.retrying(() => this.queue.addBulk(jobs));
      await this.write((it) => some.reduce((all, [id]) => all.expire(this.queue.toKey(id), EXPIRY_SECONDS), it));
    }
  }

  waitingBatches(): Promise<number> {
    return this.connection.retrying(() => this.queue.getWaitingCount());
  }

  /** Takes batches until the returned function is called. If a worker dies, its batches are given out again. */
  consume(concurrency: number, judge: (names: string[]) => Promise<void>): () => Promise<void> {
    const lockDuration = Math.ceil(Math.max(1, Math.min(15, this.config.queueTimeout / 4)) * 1000);
    const timing = { lockDuration, stalledInterval: Math.ceil(lockDuration / 3), drainDelay: 1, runRetryDelay: 500 };
    const options = { ...this.bullOptions(), ...timing, concurrency, maxStalledCount: Number.MAX_SAFE_INTEGER };
    const take = async ({ data }: { data: unknown }): Promise<void> => {
      await this.write((it) => it); // Taking a batch can create keys, and an empty write sets their expiry.
      await judge(decode(Batch, data));
    };
    const worker = new Worker(
      QUEUE,
      (job) => take(job).catch((error: unknown) => this.connection.fail(error)),
      options,
    );
    // An error here is a lost lock or a lost connection. In both cases BullMQ gives the batch out again.
    worker.on("error", () => {});
    return async () => {
      // A graceful close would wait for Redis, so we force it when Redis is away.
      await worker.close(this.connection.redis.status !== "ready" || this.connection.trouble !== null);
    };
  }

  /** Stores the suite unless another worker has done so. Returns the digest of the stored one. */
  async offerSuite(digest: string, suite: Suite): Promise<string> {
    const { run } = this.keys;
    const known = await this.connection.redis.hget(run, "suiteDigest");
    if (known) return known;
    const offer = (it: ChainableCommander): ChainableCommander =>
      it.hsetnx(run, "suiteDigest", digest).hsetnx(run, "suite", JSON.stringify(suite)).hget(run, "suiteDigest");
    return (await this.write(offer))[2] as string;
  }

  async suite(): Promise<Suite | null> {
    const text = await this.connection.redis.hget(this.keys.run, "suite");
    return text ? decode(Suite, text) : null;
  }

  async show(worker: string, presence: Presence | null): Promise<void> {
    const { workers } = this.keys;
    await this.write((it) =>
      presence ? it.hset(workers, worker, JSON.stringify(presence)) : it.hdel(workers, worker),
    );
  }

  async presences(): Promise<[worker: string, presence: Presence][]> {
    const all = await this.connection.redis.hgetall(this.keys.workers);
    return Object.entries(all).map(([worker, text]) => [worker, decode(Presence, text)]);
  }

  async post(results: Results): Promise<void> {
    const { results: key } = this.keys;
    await this.transact((it) => it.xadd(key, "*", "results", JSON.stringify(results)).expire(key, EXPIRY_SECONDS));
  }

  /** Returns the results that follow those already read. The first call starts at the beginning of the run. */
  async read(): Promise<Results[]> {
    const entries = await this.connection.redis.xrange(
      this.keys.results,
      `(${this.cursor}`,
      "+",
      "COUNT",
      RESULTS_AT_ONCE,
    );
    this.cursor = entries.at(-1)?.[0] ?? this.cursor;
    return entries.map(([, [, text]]) => decode(Results, text));
  }

  /** BullMQ sets no expiry, and keeps recreating some of its keys. So each write renews the expiry of all keys. */
  private write(commands: Commands): Promise<unknown[]> {
    // While `stalled-check` exists, BullMQ does not give out a dead worker's batches. So it keeps its short expiry.
    const ofQueue = Object.values(this.queue.keys).filter((key) => key !== this.queue.keys["stalled-check"]);
    const keys = [...Object.values(this.keys), ...ofQueue];
    return this.transact((it) => keys.reduce((all, key) => all.expire(key, EXPIRY_SECONDS), commands(it)));
  }

  /** A transaction may be sent twice after a reconnection. All of ours are safe to repeat. */
  private transact(commands: Commands): Promise<unknown[]> {
    return this.connection.retrying(() => commands(this.connection.redis.multi()).exec().then(replies));
  }

  private bullOptions(): { connection: RedisConnection["redis"]; prefix: string; skipVersionCheck: true } {
    return { connection: this.connection.redis, prefix: this.prefix, skipVersionCheck: true };
  }
}

function replies(outcomes: [error: Error | null, reply: unknown][] | null): unknown[] {
  const [error] = outcomes?.find(([failure]) => failure) ?? [];
  if (error) throw error;
  return (outcomes ?? []).map(([, reply]) => reply);
}
