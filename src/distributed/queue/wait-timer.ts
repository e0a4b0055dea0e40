/**
 * Our own process can be busy for a while, as when it parses a large project. That is not time spent waiting, so a gap
 * between two checks counts for at most this long.
 */
const LONGEST_GAP_MS = 1000;

/** Measures how long we have been waiting for something, such as a heartbeat. */
export class WaitTimer {
  private waited = 0;
  private lastCheck = performance.now();

  constructor(private readonly seconds: number) {}

  renew(): void {
    [this.waited, this.lastCheck] = [0, performance.now()];
  }

  /** Whether `seconds` have passed since it was last renewed. */
  isOver(seconds = this.seconds): boolean {
    const now = performance.now();
    this.waited += Math.min(now - this.lastCheck, LONGEST_GAP_MS);
    this.lastCheck = now;
    return this.waited >= seconds * 1000;
  }
}
