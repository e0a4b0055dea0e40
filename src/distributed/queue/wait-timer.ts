/** A longer gap between two looks was a pause of our own, as while a large project is parsed. */
const LONGEST_GAP_MS = 1000;

/** How long something has given no sign of life. */
export class WaitTimer {
  private waited = 0;
  private looked = performance.now();

  constructor(private readonly seconds: number) {}

  renew(): void {
    [this.waited, this.looked] = [0, performance.now()];
  }

  /** Whether `seconds` have passed since it was last renewed. */
  isOver(seconds = this.seconds): boolean {
    const now = performance.now();
    this.waited += Math.min(now - this.looked, LONGEST_GAP_MS);
    this.looked = now;
    return this.waited >= seconds * 1000;
  }
}
