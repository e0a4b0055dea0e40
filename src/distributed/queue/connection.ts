import { Redis, ReplyError } from "ioredis";
import { setTimeout as delay } from "node:timers/promises";
import { ChangelingError, RunError, UsageError } from "../../support/errors.js";
import { addressOf, type Address } from "./address.js";
import { WaitTimer } from "./wait-timer.js";

const PING_MS = 250;
const RETRY_MS = 250;
/**
 * How long Redis may be silent before we tell the user that we are waiting. While we are connected, the delay is more
 * likely in our own process, so we allow longer.
 */
const WARN_AFTER_SECONDS = { unconnected: 2, connected: 10 };
/** How long our last commands to Redis may delay the exit. */
const CLOSE_TIMEOUT_MS = 700;
const WRONG_URL = /^(WRONGPASS|NOAUTH|ERR (invalid password|DB index))/;

/** A connection that survives a restart of Redis. Commands wait for Redis, and fail if it is away too long. */
export class RedisConnection {
  readonly redis: Redis;
  /** While Redis does not answer, this is the message that says so. */
  trouble: string | null = null;
  private readonly address: Address;
  private readonly closing = new AbortController();
  private readonly failure: Promise<never>;
  private reject!: (error: unknown) => void;
  private cause = "no answer";

  constructor(
    url: string,
    private readonly seconds: number,
    onTrouble: (text: string) => void,
  ) {
    this.address = addressOf(url);
    this.failure = new Promise((_, reject) => (this.reject = reject));
    this.failure.catch(() => {});
    const retryStrategy = (): number | null => (this.closing.signal.aborted ? null : RETRY_MS);
    this.redis = new Redis({
      ...this.address.options,
      maxRetriesPerRequest: null,
      retryStrategy,
      disconnectTimeout: 100,
    });
    this.redis.on("error", (error: Error) => this.onError(error));
    this.watch(onTrouble);
  }

  get label(): string {
    return this.address.label;
  }

  /** Settles as the work does, unless the connection or one of its repeated steps fails first. */
  async guard<T>(work: Promise<T>): Promise<T> {
    try {
      return await Promise.race([work, this.failure]);
    } catch (error) {
      throw this.userError(error);
    }
  }

  /**
   * After a reconnection, ioredis sends a command again, but it aborts a transaction that was half answered. This sends
   * such a transaction again.
   */
  async retrying<T>(send: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await send();
      } catch (error) {
        const { name, previousErrors } = error as Error & { previousErrors?: Error[] };
        if (name !== "AbortError" || this.closing.signal.aborted) throw previousErrors?.[0] ?? error;
      }
    }
  }

  /** Runs a step over and over, with a pause in between, until the connection closes. */
  repeat(pauseMs: number, step: () => Promise<void> | void): void {
    const { signal } = this.closing;
    const loop = async (): Promise<void> => {
      for (; !signal.aborted; await delay(pauseMs, null, { signal })) await step();
    };
    loop().catch((error: unknown) => this.fail(error));
  }

  fail(error: unknown): void {
    if (!this.closing.signal.aborted) this.reject(error);
  }

  /** Stops the repeated steps, gives `lastCommands` a moment to finish, and disconnects. */
  async close(lastCommands: () => Promise<unknown>): Promise<void> {
    this.closing.abort();
    const sent = lastCommands().catch(() => {});
    if (this.redis.status === "ready") await Promise.race([sent, delay(CLOSE_TIMEOUT_MS, null, { ref: false })]);
    this.redis.disconnect();
  }

  private watch(onTrouble: (text: string) => void): void {
    const silence = new WaitTimer(this.seconds);
    this.repeat(PING_MS, async () => {
      await this.redis.ping();
      silence.renew();
      [this.trouble, this.cause] = [null, "no answer"];
    });
    this.repeat(PING_MS, () => {
      if (silence.isOver()) {
        const remedy = "Check that it runs and that --queue names it, or wait longer with --queue-timeout.";
        throw new RunError(`Could not reach Redis at ${this.label} for ${this.seconds} s (${this.cause}).\n${remedy}`);
      }
      const seconds = WARN_AFTER_SECONDS[this.redis.status === "ready" ? "connected" : "unconnected"];
      if (this.trouble || !silence.isOver(seconds)) return;
      this.trouble = `Waiting up to ${this.seconds} s for Redis at ${this.label} (${this.cause})`;
      onTrouble(this.trouble);
    });
  }

  /** A refused connection may come back, so we wait. A wrong password or certificate will not, so we fail at once. */
  private onError(error: NodeJS.ErrnoException): void {
    this.cause = this.withoutPassword(error.code ?? error.message);
    if (WRONG_URL.test(error.message)) this.fail(error);
    else if (/CERT|SIGNATURE|^ERR_(TLS|SSL)/.test(error.code ?? "")) {
      const remedy = "For a private certificate authority, name its file in NODE_EXTRA_CA_CERTS.";
      this.fail(
        new RunError(`TLS with Redis at ${this.label} failed: ${this.withoutPassword(error.message)}\n${remedy}`),
      );
    }
  }

  /** An error from Redis includes its command, which for AUTH has the password. We replace it with our own error. */
  private userError(error: unknown): unknown {
    if (error instanceof ChangelingError || !(error instanceof (ReplyError as typeof Error))) return error;
    const refusal = `Redis at ${this.label} refused: ${this.withoutPassword(error.message)}`;
    if (!WRONG_URL.test(error.message)) return new RunError(refusal);
    return new UsageError(`${refusal}\nCorrect the user, the password or the database in --queue.`);
  }

  private withoutPassword(text: string): string {
    const { password } = this.address.options;
    return password ? text.replaceAll(password, "***") : text;
  }
}
